/**
 * Turns `<li className="card">{name}</li>` into `new Hoisted([0, name])` and a template. The guest then builds and
 * sends only what changes, and the host checks the rest once.
 */
import type MagicString from 'magic-string'
import { type Expression, type JSXElement, type Node, type Program, visitorKeys } from 'oxc-parser'
import { TEMPLATE_MODULE } from '../../sandbox/protocol.js'
import type { SourcePlace, Template } from '../../sandbox/protocol.tree.js'
import { hoistableTag, keyOf, type Split, split } from './template.js'
import { attributeText } from './text.js'

const HOISTED = '$standinHoisted'
const DEFINE = '$standinTemplates'

/** With one of these comments, JSX may not mean React's elements. */
const JSX_PRAGMA = /@jsx(ImportSource)?\s+(?!react\s|React\.createElement\s)\S/

function placeFinder(source: string): (offset: number) => SourcePlace {
  const starts = [0, ...Array.from(source.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length)]
  return (offset) => {
    let [low, high] = [0, starts.length - 1]
    while (low < high) {
      const middle = Math.ceil((low + high) / 2)
      if ((starts[middle] as number) <= offset) low = middle
      else high = middle - 1
    }
    return [low + 1, offset - (starts[low] as number) + 1]
  }
}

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
  return field === 'at' && Array.isArray(value) ? undefined : value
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
  if (JSX_PRAGMA.test(source)) return []
  const placeOf = placeFinder(source)
  const splits: Split[] = []
  const unvisited: [node: Node, inJsx: boolean][] = [[program, false]]

  for (const [node, inJsx] of unvisited) {
    if (node.type === 'JSXElement' && hoistableTag(node)) {
      const parts = split(node, placeOf)
      rewrite(edits, node, splits.push(parts) - 1, parts, inJsx)
      for (const { expression } of parts.holes) unvisited.push([expression, false])
      continue
    }
    const holdsJsx = node.type === 'JSXElement' || node.type === 'JSXFragment' || node.type === 'JSXAttribute'
    for (const field of visitorKeys[node.type] ?? []) {
      for (const child of [Reflect.get(node, field)].flat()) if (child) unvisited.push([child, holdsJsx])
    }
  }

  const [first] = program.body
  if (first && splits.length > 0) edits.appendLeft(first.start, preamble(splits))
  return splits.map(({ template }) => template)
}
