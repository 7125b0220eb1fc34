/** Turns props into attributes, by React's rules and within the allow-list. */
import type { JsonObject } from '../common/json.js'
import { type Attribute, type AttributeKind, allowedAttribute } from './allowed-attributes.js'
import { checkOf, dropAttribute } from './attribute-checks.js'
import { escapeHtml } from './escape.js'
import { IN_ISLAND, type Place } from './nesting.js'
import { refuse } from './refuse.js'
import { readStyle, styleText } from './style.js'
import type { Element } from './tree.js'
import { isFunction, readValue, type Value } from './values.js'

export type Props = Record<string, unknown>

/** React writes these props last, in this order. */
const SUBMITTER_PROPS = ['name', 'formAction', 'formEncType', 'formMethod', 'formTarget']
const LAST_PROPS = new Map([
  ['input', [...SUBMITTER_PROPS, 'checked', 'defaultChecked', 'value', 'defaultValue']],
  ['button', SUBMITTER_PROPS],
  ['form', ['action', 'encType', 'method', 'target']],
  ['option', ['selected']],
])

const DEFAULTS = new Map([
  ['defaultValue', 'value'],
  ['defaultChecked', 'checked'],
])

/** What React's server puts in place of a function, so that nothing is sent before the island has hydrated. */
const PENDING_ACTION = "javascript:throw new Error('React form unexpectedly submitted.')"
const SET_BY_ACTION = new Set(['encType', 'method', 'target', 'name', 'formEncType', 'formMethod', 'formTarget'])

/** The props that become attributes, in React's order. */
export function attributeProps(tag: string, props: Props): string[] {
  const last = LAST_PROPS.get(tag) ?? []
  const first = Object.keys(props).filter((prop) => {
    if (prop === 'children' || prop === 'dangerouslySetInnerHTML' || DEFAULTS.has(prop)) return false
    return prop === 'value' ? tag !== 'input' && tag !== 'select' && tag !== 'textarea' : !last.includes(prop)
  })
  if (last.length === 0) return first
  const hasAction = isFunction(tag === 'form' ? props.action : props.formAction)
  const isOverridden = (prop: string): boolean =>
    (hasAction && SET_BY_ACTION.has(prop)) || (DEFAULTS.has(prop) && props[DEFAULTS.get(prop) as string] != null)
  return [...first, ...last.filter((prop) => prop in props && !isOverridden(prop))]
}

function attributeText(kind: AttributeKind, value: Exclude<Value, null>): string | undefined {
  switch (kind) {
    case 'flag':
      return value ? '' : undefined
    case 'any':
      return `${value}`
    case 'flag-or-text':
      return typeof value === 'boolean' ? attributeText('flag', value) : `${value}`
    case 'number':
      return Number.isNaN(Number(value)) ? undefined : `${value}`
    case 'count':
      return Number(value) >= 1 ? `${value}` : undefined
    default:
      return typeof value === 'boolean' || (kind === 'filled' && value === '') ? undefined : `${value}`
  }
}

/** Checks and writes the values of one prop of one tag at one place. A template keeps its writers between renders. */
export class AttributeWriter {
  private readonly tag: string
  private readonly prop: string
  private readonly place: Place
  private readonly subject: string
  private readonly attribute: Attribute | undefined
  private readonly check: ReturnType<typeof checkOf>

  constructor(tag: string, prop: string, place: Place) {
    this.tag = tag
    this.prop = prop
    this.place = place
    this.subject = `The ${prop} of <${tag}>`
    this.attribute = allowedAttribute(tag, prop)
    this.check = this.attribute && checkOf(tag, this.attribute.name)
  }

  get isUnknown(): boolean {
    return this.attribute === undefined
  }

  /**
   * The name under which React is given the prop. On a custom element it is in lower case, because React would
   * otherwise assign to a DOM property of that name.
   */
  get reactName(): string {
    if (this.tag === 'input') return UNCONTROLLED.get(this.prop) ?? this.prop
    return this.tag.includes('-') && this.prop !== 'className' ? this.prop.toLowerCase() : this.prop
  }

  /** The checked value, not yet escaped. Undefined means that the attribute is left out. */
  private text(wire: unknown): string | undefined {
    const { attribute } = this
    if (wire === null) return undefined
    if (!attribute) {
      // React too drops a boolean for a name that it does not know.
      if (typeof wire !== 'boolean') dropAttribute(this.tag, this.prop)
      return undefined
    }
    if (attribute.kind === 'style') return styleText(wire, this.subject)
    if (typeof wire === 'object' && isFunction(wire)) return this.pendingAction()
    const text = attributeText(attribute.kind, readValue(wire) as Exclude<Value, null>)
    if (text !== undefined) this.check?.(text, this.subject, this.place)
    return text
  }

  private pendingAction(): string {
    if (this.place.open & IN_ISLAND && (this.prop === 'action' || this.prop === 'formAction')) return PENDING_ACTION
    const fix = 'Leave it out, so that the form posts to the `action` of the plugin.'
    refuse(`${this.subject} is a function, which works only in an island. ${fix}`, 'react-unsupported')
  }

  html(wire: unknown): string {
    const text = this.text(wire)
    return text === undefined ? '' : ` ${this.attribute?.name}="${escapeHtml(text)}"`
  }

  /** The prop from which React writes the same attribute. */
  reactValue(wire: unknown): JsonObject[string] | undefined {
    const text = this.text(wire)
    if (text === undefined) return undefined
    if (this.attribute?.kind === 'style') return Object.fromEntries(readStyle(wire, this.subject))
    if (typeof wire === 'boolean') return wire
    return this.attribute?.kind === 'flag' ? true : text
  }
}

export function attributesHtml(tag: string, props: Props, place: Place): string {
  let html = ''
  for (const prop of attributeProps(tag, props)) html += new AttributeWriter(tag, prop, place).html(props[prop])
  return html
}

export function fixedHtml(fixed: Element['fixed']): string {
  if (!fixed) return ''
  return Object.entries(fixed)
    .map(([name, value]) => ` ${name}="${value === true ? '' : escapeHtml(value)}"`)
    .join('')
}

/**
 * Maps `value` and `checked` to their `default…` forms. A hydrated input with the former could not be changed, since it
 * has no handler.
 */
const UNCONTROLLED = new Map([...DEFAULTS].map(([initial, controlled]) => [controlled, initial]))

/** Checked props for an element that React will render. */
export function reactProps(tag: string, props: Props, place: Place): JsonObject {
  const checked: JsonObject = {}
  for (const prop of attributeProps(tag, props)) {
    const writer = new AttributeWriter(tag, prop, place)
    const value = writer.reactValue(props[prop])
    if (value !== undefined) checked[writer.reactName] = value
  }
  return tag === 'input' ? withValueForType(checked) : checked
}

/** In the browser, React ignores the `defaultValue` of a submit or reset button, and throws on that of a file. */
function withValueForType(props: JsonObject): JsonObject {
  const { defaultValue: value, ...rest } = props
  if (value === undefined || `${props.type}`.toLowerCase() === 'file') return rest
  return props.type === 'submit' || props.type === 'reset' ? { ...rest, value } : props
}
