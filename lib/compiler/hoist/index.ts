/**
 * Turns `<li className="card">{name}</li>` into `new Hoisted([0, name])` and a template. The guest then builds and
 * sends only what changes, and the host checks the rest once.
 */
import type MagicString from 'magic-string'
import type { Node, Program } from 'oxc-parser'
import { isObject } from '../../common/json.js'
import { TEMPLATE_MODULE } from '../../protocol/call.js'
import { isHole, type Template, type TemplateValue } from '../../protocol/tree.js'
import { locator } from '../diagnostics.js'
import { importResolver } from '../syntax/imported.js'
import { childrenOf } from '../syntax/nodes.js'
import { outerNames } from '../syntax/scope.js'
import { JSX_RUNTIME, markupOfCall } from './from-call.js'
import { markupOfJsx } from './from-jsx.js'
import { isHoistable, type Markup } from './markup.js'
import { type Split, split } from './template.js'

const HOISTED = '$standinHoisted'
const SPREAD = '$standinSpread'
const DEFINE = '$standinTemplates'

/** Replaces all of an element but its expressions, which stay where they are, so that their lines stay mapped. */
function rewrite(edits: MagicString, markup: Markup, index: number, { holes }: Split, inJsx: boolean): void {
  const { node: element, key: keyPart, spread } = markup
  const key = keyPart && 'expression' in keyPart ? keyPart.expression : undefined
  const literalKey = keyPart && 'value' in keyPart ? JSON.stringify(keyPart.value) : ''
  const kept = [...holes.map(({ expression }) => expression), ...(key ? [key] : [])].sort((a, b) => a.start - b.start)
  const lastCharacter = element.end - 1

  let from = element.start
  let text = `${inJsx ? '{' : ' '}${spread ? SPREAD : `new ${HOISTED}`}([${index}`
  function replaceUpTo(to: number): void {
    if (from === to) edits.appendLeft(to, text)
    else edits.update(from, to, text)
  }
  // JSX evaluates the key after the props and children. In a call, that is where it stands already.
  const movedKey = element.type === 'JSXElement' ? key : undefined
  for (const expression of kept) {
    if (expression !== movedKey) text += expression === key ? '], (' : ', ('
    replaceUpTo(expression.start)
    from = expression.end
    text = expression === movedKey ? '' : ')'
  }
  if (movedKey) {
    text += '], ('
    replaceUpTo(lastCharacter)
    edits.update(lastCharacter, element.end, `))${inJsx ? '}' : ''}`)
    edits.move(movedKey.start, movedKey.end, lastCharacter)
  } else {
    edits.update(from, element.end, `${text}${key ? '' : `], ${literalKey}`})${inJsx ? '}' : ''}`)
  }
}

function withoutPlaces(field: string, value: unknown): unknown {
  return field === 'at' && isObject(value) && 'line' in value ? undefined : value
}

/** The source of the guest's `Spread`. Its function makes the element's ordinary props from a filling. */
function spreadSource({ template, spread }: Split): string {
  if (!spread) return '0'
  function sourceOf(value: TemplateValue | Template): string {
    if (isHole(value)) return `filling[${value.hole}]`
    return JSON.stringify(isObject(value) && 'style' in value ? value.style : value)
  }
  const fields = Object.entries(template.props).map(([name, value]) => `${JSON.stringify(name)}: ${sourceOf(value)}`)
  fields.push(`...filling[${spread.hole}]`)
  const children = template.children.map(sourceOf)
  if (!spread.givesChildren) fields.push(`children: ${children.length === 1 ? children[0] : `[${children}]`}`)
  return `{ hole: ${spread.hole}, givesChildren: ${spread.givesChildren}, propsOf: (filling) => ({ ${fields} }) }`
}

/** The guest needs the templates too, for components that look into an element. */
function preamble(splits: Split[]): string {
  const outlines = splits.map(({ template, holes }) => [template.tag, ...holes.map(({ prop }) => prop ?? 0)])
  const sources = splits.map(({ template }) => JSON.stringify(template, withoutPlaces))
  const spreads = splits.some(({ spread }) => spread) ? `, [${splits.map(spreadSource)}]` : ''
  const names = `Hoisted as ${HOISTED}, hoistSpread as ${SPREAD}, defineTemplates as ${DEFINE}`
  return `import { ${names} } from '${TEMPLATE_MODULE}'; ${DEFINE}(${JSON.stringify(outlines)}, ${JSON.stringify(sources)}${spreads});`
}

/** Rewrites the static elements of `source`, in `edits`, into uses of the templates that it returns. */
export function hoist(source: string, program: Program, edits: MagicString): Template[] {
  const locate = locator(source)
  const hasCalls = program.body.some((node) => node.type === 'ImportDeclaration' && node.source.value === JSX_RUNTIME)
  const importOf = hasCalls ? importResolver(program, outerNames(program).references) : undefined
  const splits: Split[] = []
  const unvisited: [node: Node, inJsx: boolean][] = [[program, false]]

  function markupOf(node: Node): Markup | undefined {
    const ofCall = node.type === 'CallExpression' && importOf ? markupOfCall(node, importOf) : undefined
    const markup = node.type === 'JSXElement' ? markupOfJsx(node) : ofCall
    return markup && isHoistable(markup) ? markup : undefined
  }

  for (const [node, inJsx] of unvisited) {
    const markup = markupOf(node)
    if (markup) {
      const parts = split(markup, markupOf, locate)
      rewrite(edits, markup, splits.push(parts) - 1, parts, inJsx)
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
