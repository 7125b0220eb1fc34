/** Completion and hover for CodeMirror, from the language service. */
import {
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete'
import type { Extension } from '@codemirror/state'
import { hoverTooltip } from '@codemirror/view'
import type { Ask } from './connect.js'
import type { Completions, Explanation } from './service.js'

/** Maps TypeScript's kinds of completion to CodeMirror's icons, where their names differ. */
const ICONS: Record<string, string> = {
  alias: 'variable',
  const: 'constant',
  let: 'variable',
  parameter: 'variable',
  string: 'text',
  var: 'variable',
  'JSX attribute': 'property',
  'local function': 'function',
  'local var': 'variable',
}

function draw({ signature, documentation }: Explanation): HTMLElement {
  const box = Object.assign(document.createElement('div'), { className: 'explanation' })
  box.append(Object.assign(document.createElement('pre'), { textContent: signature }))
  if (documentation) box.append(Object.assign(document.createElement('p'), { textContent: documentation }))
  return box
}

function toCompletion({ label, kind, insert = label, from: start, rank }: Completions['options'][0]): Completion {
  return {
    label,
    type: ICONS[kind] ?? kind,
    boost: -rank,
    apply(view, _completion, from, to) {
      const first = start ?? from
      const changes = { from: first, to, insert }
      view.dispatch({ changes, selection: { anchor: first + insert.length }, userEvent: 'input.complete' })
    },
  }
}

async function complete(ask: Ask, context: CompletionContext): Promise<CompletionResult | null> {
  const { state, pos, explicit } = context
  if (!explicit && !context.matchBefore(/[\w$.'"]$/)) return null
  const text = state.doc.toString()
  const found = await ask('complete', text, pos).catch(() => null)
  if (!found) return null
  async function info({ label }: Completion): Promise<HTMLElement | null> {
    const explanation = await ask('explainCompletion', text, pos, label).catch(() => null)
    return explanation && draw(explanation)
  }
  const options = found.options.map((option) => ({ ...toCompletion(option), info }))
  return { from: Math.min(found.from, pos), options, validFor: /^[\w$]*$/ }
}

export function hints(ask: Ask): Extension {
  return [
    autocompletion({ override: [(context) => complete(ask, context)] }),
    hoverTooltip(async ({ state }, at) => {
      const found = await ask('hover', state.doc.toString(), at).catch(() => null)
      return found && { pos: found.from, end: found.to, above: true, create: () => ({ dom: draw(found) }) }
    }),
  ]
}
