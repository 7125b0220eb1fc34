/** Scripts of a plugin that has the capability `browser`. `protocol/scripts.ts` says how they reach the page. */
import {
  attributeName,
  NEXT_SCRIPT_MARK,
  REPEAT_MARK,
  SCRIPT_MARK,
  type ScriptDescription,
} from '../protocol/scripts.js'
import { checkAttributeName } from './attribute-checks.js'
import { childText } from './controls.js'
import { checkId } from './names.js'
import { IN_ISLAND, type Place } from './nesting.js'
import { refuse, shown } from './refuse.js'
import { checkContent, type Element } from './tree.js'
import { checkUrl } from './urls.js'
import { readValue } from './values.js'

function describe(element: Element, place: Place): ScriptDescription {
  checkContent(element)
  // The browser gives each script the nonce of the host's policy.
  const { dangerouslySetInnerHTML: html, nonce: _nonce, ...props } = element.props
  const attributes: Record<string, string> = {}
  for (const [prop, wire] of Object.entries(props)) {
    const value = readValue(wire)
    if (value === null || value === false) continue
    checkAttributeName('script', prop)
    attributes[attributeName(prop)] = value === true ? '' : `${value}`
  }
  if (attributes.src) checkUrl(attributes.src, 'The src of <script>')
  if (attributes.id) checkId(attributes.id, 'The id of <script>', place)
  return { attributes, code: (html as string | undefined) ?? childText(element.children) }
}

/**
 * Whether React treats the script as a resource: it loads it once for each document, wherever it is rendered, and does
 * not expect it in its place when it hydrates.
 */
export function isScriptResource({ props }: Element): boolean {
  return !!props.async && typeof props.src === 'string' && props.itemProp === undefined
}

/** The inert element that stands for a script. */
export function inertScript(element: Element, place: Place, isGranted: boolean): Element {
  if (!isGranted) {
    refuse('Without the capability "browser", <script> is allowed only for JSON-LD. Add it to "capabilities".')
  }
  const description = describe(element, place)
  const { attributes, code } = description
  const fixed: Record<string, string | true> = { type: 'text/plain', [SCRIPT_MARK]: JSON.stringify(description) }
  if (!isScriptResource(element) && !(NEXT_SCRIPT_MARK in attributes)) fixed[REPEAT_MARK] = ''
  if (!(place.open & IN_ISLAND)) return { tag: 'script', props: {}, children: null, fixed }
  // With `async` and `src` on the inert element, the island's React believes that the script is loading, and does not
  // load it itself without the nonce.
  if (isScriptResource(element)) Object.assign(fixed, { async: true, src: attributes.src })
  // Hydration compares the text of children, and does not compare that of `dangerouslySetInnerHTML`.
  if (element.children !== null && code.includes('<')) {
    const fix = 'Give it as dangerouslySetInnerHTML={{ __html: code }}, or use next/script.'
    refuse(`The script "${shown(code)}" has a "<", and is a child in browser code. ${fix}`, 'react-unsupported')
  }
  return { tag: 'script', props: {}, children: element.children, fixed }
}
