/** The attributes of an element of an HTML file, as the props from which React writes the same attributes. */
import type { Diagnostic } from '../../common/errors.js'
import { ATTRIBUTES, allowedAttribute, DANGEROUS } from '../../render/allowed-attributes.js'
import { quote } from '../diagnostics.js'
import { type Element, placeOf } from './document.js'
import { isScriptAddress } from './handlers.js'
import { styleObject } from './styles.js'

export type Props = Map<string, unknown>

/** React's own spelling of a name comes last in `ATTRIBUTES`, and so is the one that is kept. */
const PROPS = new Map([...ATTRIBUTES].map(([prop, { name }]) => [name.toLowerCase(), prop]))
for (const prop of ['className', 'htmlFor', 'allowFullScreen']) {
  PROPS.set(allowedAttribute('iframe', prop)?.name.toLowerCase() ?? prop, prop)
}

/** Editors and old pages leave these behind, and nothing that a visitor sees depends on them. */
const LEFTOVERS = /^(nonce|ping|language|xmlns:.*|xml:space|(inkscape|sodipodi|sketch|serif):.*)$/
const JSX_NAME = /^[a-z_][\w-]*$/i

function isFlag(tag: string, prop: string): boolean {
  return allowedAttribute(tag, prop)?.kind === 'flag' || (tag === 'script' && /^(async|defer|nomodule)$/.test(prop))
}

export function propsOf(element: Element, tag: string, warnings: Diagnostic[]): Props {
  const props: Props = new Map()
  const takesAnyName = /^(script|meta|link)$|-/.test(tag)
  for (const { prefix, name: local, value } of element.attrs) {
    const name = prefix ? `${prefix}:${local}` : local
    if (/^on[a-z]+$/.test(name) || LEFTOVERS.test(name) || (tag === 'img' && name === 'name')) continue
    const prop = (takesAnyName && name !== 'class' ? name : PROPS.get(name.toLowerCase())) ?? name
    const isKnown = takesAnyName
      ? !/^(key|ref|children)$/.test(prop)
      : allowedAttribute(tag, prop) || DANGEROUS.test(prop)
    if (!isKnown || !JSX_NAME.test(prop)) {
      const message = `has the attribute ${quote(name)} on <${tag}>, which is left out. If a script reads it, start its name with "data-".`
      warnings.push({ ...placeOf(element, name), message })
    } else if (prop === 'style') props.set(prop, styleObject(value))
    // No element has this id, so a browser stays where it is.
    else if ((prop === 'href' || prop === 'action') && isScriptAddress(value)) props.set(prop, '#!')
    else props.set(prop, isFlag(tag, prop) || (value === '' && tag.includes('-')) || value)
  }
  return props
}
