/** `<select>` and `<textarea>`, whose value is not an attribute. */
import type { Props } from './attributes.js'
import { malformed, refuse } from './refuse.js'
import type { Element } from './tree.js'
import { readValue } from './values.js'

/** The values that a `<select>` has chosen, or null when it leaves that to its options. */
export function chosenValues({ value, defaultValue }: Props): Set<string> | null {
  const chosen = value ?? defaultValue
  return chosen == null ? null : new Set([chosen].flat().map((item) => `${readValue(item)}`))
}

/**
 * An option's props, with `selected` set from its `<select>`. An option without a value is matched by its text, which
 * the guest sends as `props.children`.
 */
export function optionProps(props: Props, chosen: Set<string> | null): Props {
  return chosen ? { ...props, selected: chosen.has(`${readValue(props.value ?? props.children ?? '')}`) } : props
}

export function childText(children: unknown): string {
  return typeof children === 'string' || children === null ? (children ?? '') : malformed()
}

export function textareaText({ props, children }: Element): string {
  const value = props.value ?? props.defaultValue
  if ('dangerouslySetInnerHTML' in props || (value != null && children !== null)) {
    refuse('<textarea> takes its text from one place only. Use defaultValue.')
  }
  return value == null ? childText(children) : `${readValue(value)}`
}
