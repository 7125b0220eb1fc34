/**
 * Turns `<li className="card">{name}</li>` into `new Hoisted([0, name])` and a template. The guest then builds and
 * sends only what changes, and the host checks the rest once.
 */
import type MagicString from 'magic-string'
import type { Expression, JSXElement, Node, Program } from 'oxc-parser'
import { isObject } from '../../common/json.js'
import { TEMPLATE_MODULE } from '../../protocol/call.js'
import type { Template } from '../../protocol/tree.js'
import { locator } from '../diagnostics.js'
import { childrenOf } from '../syntax/nodes.js'
import { hoistableTag, keyOf, type Split, split } from './template.js'
import { attributeText } from './text.js'

const HOISTED = '$standinHoisted'
const DEFINE = '$standinTemplates'

/** Replaces all of `element` but its expressions, which stay where they are, so that their lines stay mapped. */
function rewrite(edits: MagicString, element: JSXElement, index: number, { holes }: Split, inJsx: boolean): void {
  const keyValue = keyOf(element)?.value
  const key = keyValue?.type === 'JSXExpressionContainer' ? (keyValue.expression as Expression) : undefined
  const literalKey = keyValue?.type === 'Literal' ? JSON.stringify(attributeText(keyValue.raw?.slice(1, -1) ?? '')) : ''
  const kept = [...holes.map(({ expression }) => expression), ...(key ? [key] : [])].sort((a, b) => a.start - b.start)
  const lastCharacter = element.end - 1

  let from = element.start
  let text = `${inJsx ? '{' : ' '}new ${HOISTED}([${index}`
  function replaceUpTo(to: number): void {
    if (from === to) edits.appendLeft(to, text)
    else edits.update(from, to, text)
  }
  for (const expression of kept) {
    if (expression !== key) text += ', ('
    replaceUpTo(expression.start)
    from = expression.end
    text = expression === key ? '' : ')'
  }
  text += key ? '], (' : `], ${literalKey}`
  replaceUpTo(lastCharacter)
  edits.update(lastCharacter, element.end, `${key ? '))' : ')'}${inJsx ? '}' : ''}`)
  // JSX evaluates the key after the props and children.
  if (key) edits.move(key.start, key.end, lastCharacter)
}

function withoutPlaces(field: string, value: unknown): unknown {
  return field === 'at' && isObject(value) && 'line' in value ? undefined : value
}

/** The guest needs the templates too, for components that look into an element. */
function preamble(splits: Split[]): string {
  const outlines = splits.map(({ template, holes }) => [template.tag, ...holes.map(({ prop }) => prop ?? 0)])
  const sources = splits.map(({ template }) => JSON.stringify(template, withoutPlaces))
  const imports = `import { Hoisted as ${HOISTED}, defineTemplates as ${DEFINE} } from '${TEMPLATE_MODULE}'`
  return `${imports}; ${DEFINE}(${JSON.stringify(outlines)}, ${JSON.stringify(sources)});`
}

/** Rewrites the static JSX of `source`, in `edits`, into uses of the templates that it returns. */
export function hoist(source: string, program: Program, edits: MagicString): Template[] {
  const locate = locator(source)
  const splits: Split[] = []
  const unvisited: [node: Node, inJsx: boolean][] = [[program, false]]

  for (const [node, inJsx] of unvisited) {
    if (node.type === 'JSXElement' && hoistableTag(node)) {
      const parts = split(node, locate)
      rewrite(edits, node, splits.push(parts) - 1, parts, inJsx)
      for (const { expression } of parts.holes) unvisited.push([expression, false])
      continue
    }
    const holdsJsx = node.type === 'JSXElement' || node.type === 'JSXFragment' || node.type === 'JSXAttribute'
    for (const child of childrenOf(node)) unvisited.push([child, holdsJsx])
  }

  const [first] = program.body
  if (first && splits.length > 0) edits.appendLeft(first.start, preamble(splits))
  return splits.map(({ template }) => template)
}
