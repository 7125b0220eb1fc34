/** An HTML file is written as a module in JSX, which then takes the way of any other upload. */
import type { Diagnostic } from '../../common/errors.js'
import { isHole, type Template } from '../../protocol/tree.js'
import { ANY_PAGE } from '../../protocol/turn.js'
import { compile } from '../compile.js'
import { importsTailwind } from '../css/tailwind.js'
import { type Place, refusal, START } from '../diagnostics.js'
import type { Compiled, CompileInput } from '../types.js'
import { attributeOf, type Element, parseDocument } from './document.js'
import { hostActionOf, type Line, literal, MarkupWriter } from './markup.js'
import { type HtmlMetadata, readHtmlMetadata } from './metadata.js'
import { missingCapabilities, missingFiles } from './needs.js'
import { outsideStyles } from './outside-styles.js'
import { BODY_TAG, collectCss } from './styles.js'

export interface CompiledHtml extends Compiled {
  /** The host actions that its forms post to. */
  hostActions: string[]
}

const atStart = (code: string): Line => ({ code, from: START })

/**
 * The CSS that makes the stand-in for `<body>` behave like one. It is in a layer, so that any rule of the page wins.
 */
function bodyDefaults({ wholePage }: HtmlMetadata, css: string): string {
  // A real body's background lies behind a negative z-index. Isolation also keeps dialogs below the host's layers.
  const isolation = /z-index:\s*-/.test(css) && !/\.modal-backdrop\b/.test(css) ? ';isolation:isolate' : ''
  return `@layer page{${BODY_TAG}{display:flow-root${wholePage ? ';min-height:100vh' : ''}${isolation}}}`
}

function pageLines(elements: Element[], bodyTag: string, writer: MarkupWriter): Line[] {
  const [root] = elements as [Element]
  const [head, body] = root.childNodes.filter((node) => 'tagName' in node) as [Element, Element]
  const headLines: Line[] = []
  const bodyLines: Line[] = []
  writer.children(head, headLines)
  const inherited = ['lang', 'dir'].flatMap((name) => {
    const value = attributeOf(root, name)
    return value ? [[name, value] as const] : []
  })
  writer.write(body, body.tagName === 'body' ? bodyTag : body.tagName, bodyLines, new Map(inherited))
  // Inside an element each line has a place of its own, which a fault is reported at.
  const hidden = [...writer.handlers, ...headLines.filter(({ code }) => !/^\{"(\s|\\[nt])*"\}$/.test(code))]
  return hidden.length > 0 ? [atStart('<div hidden>'), ...hidden, atStart('</div>'), ...bodyLines] : bodyLines
}

function definitionLines(metadata: HtmlMetadata, css: string): Line[] {
  const { name, description, capabilities, wholePage, isolated, places } = metadata
  const line = (field: string, code: string): Line => ({ code, from: places.get(field) ?? START })
  const points = metadata.points.length > 0 ? [...new Set(metadata.points)] : [ANY_PAGE]
  return [
    atStart('export default {'),
    line('name', `name: ${literal(name)},`),
    line('description', `description: ${literal(description)},`),
    line('capabilities', `capabilities: ${literal(capabilities)},`),
    line('isolated', isolated ? 'isolated: true,' : ''),
    atStart(`css: ${literal(css)},`),
    line('points', 'points: {'),
    ...points.flatMap((id) => [
      line('points', `[${literal(id)}]: { component: Page,`),
      line('whole-page', wholePage ? 'wholePage: true },' : '},'),
    ]),
    atStart('} }'),
  ]
}

function relocate(template: Template, placeOf: (place: Place) => Place): void {
  template.at = placeOf(template.at)
  for (const part of [...Object.values(template.props), ...template.children]) {
    if (isHole(part)) part.at = placeOf(part.at)
    else if (typeof part === 'object' && 'tag' in part) relocate(part, placeOf)
  }
}

/** Every place in the result is one in the HTML file. */
export async function compileHtml(input: CompileInput): Promise<CompiledHtml> {
  const { filename, source } = input
  if (input.library) {
    throw refusal('file-type', filename, [{ ...START, message: 'is a page. A library is code, such as a .tsx file.' }])
  }
  const { elements: parsed, isDocument } = parseDocument(source)
  const outside = outsideStyles(parsed)
  const leftOut = new Set(outside.tailwindScripts)
  const elements = parsed.filter((element) => !leftOut.has(element))
  const badMetadata: Diagnostic[] = []
  const metadata = readHtmlMetadata(filename, elements, badMetadata)
  const { faults, warnings } = missingFiles(elements)
  const missing = missingCapabilities(elements, metadata.capabilities)
  const code = badMetadata.length ? 'metadata-invalid' : faults.length ? 'import-unresolved' : 'capability-not-granted'
  const all = [...badMetadata, ...faults, ...missing]
  if (all.length > 0) throw refusal(code, filename, all)

  const ownCss = collectCss(elements)
  const tailwind = leftOut.size > 0 && !importsTailwind(ownCss) ? '@import "tailwindcss";' : ''
  const css = ownCss || tailwind || isDocument ? bodyDefaults(metadata, ownCss) + tailwind + ownCss : ''
  metadata.capabilities = [...new Set([...metadata.capabilities, ...outside.capabilities])]
  metadata.isolated ??= isDocument && !outside.mayBeStyled
  const lines = [
    atStart("import Head from 'next/head'; import { Form, Original } from 'standin/plugin'; const Page = () => <>"),
    ...pageLines(elements, css ? BODY_TAG : 'div', new MarkupWriter(warnings, leftOut)),
    atStart('</>'),
    ...definitionLines(metadata, css),
  ]
  const compiled = await compile({
    ...input,
    filename: `${filename}.jsx`,
    source: lines.map((line) => line.code).join('\n'),
  })
  const placeOf = ({ line }: Place): Place => lines[line - 1]?.from ?? START
  for (const template of compiled.program.templates) relocate(template as Template, placeOf)
  const forms = elements.filter(({ tagName }) => tagName === 'form')
  return {
    ...compiled,
    places: new Map([...compiled.places].map(([path, place]) => [path, placeOf(place)])),
    warnings: [...warnings, ...outside.warnings],
    hostActions: [...new Set(forms.flatMap((form) => hostActionOf(form) ?? []))],
  }
}
