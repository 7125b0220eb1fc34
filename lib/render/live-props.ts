/** The props of live nodes, which go to the host's own components. */
import { Validator } from '@cfworker/json-schema'
import { isObject, type JsonObject } from '../common/json.js'
import { didYouMean } from '../common/suggest.js'
import type { ComponentDescription } from '../points/description.js'
import { reactProps } from './attributes.js'
import type { Budget } from './budget.js'
import type { Place } from './nesting.js'
import { malformed, refuse, shown } from './refuse.js'
import { checkParses } from './urls.js'

/**
 * A plugin may not set these props: React gives them a meaning of its own, and a host component may spread its props on
 * an element.
 */
const RESERVED_PROPS = ['children', 'key', 'ref', 'dangerouslySetInnerHTML']

function checkJson(value: unknown, depth: number, budget: Budget): void {
  if (typeof value !== 'object' || value === null) return
  budget.checkDepth(depth)
  if (Object.hasOwn(value, '__proto__')) refuse('A prop has the key "__proto__", which is not allowed. Rename it.')
  for (const item of Object.values(value)) checkJson(item, depth + 1, budget)
}

export function jsonProps(props: unknown, budget: Budget): JsonObject {
  if (!isObject(props)) malformed()
  checkJson(props, 0, budget)
  budget.spend(0, Buffer.byteLength(JSON.stringify(props)))
  return props as JsonObject
}

/** The checked props of a `<Link>`: the attributes of an anchor, and the three options of `next/link`. */
export function linkProps(given: unknown, place: Place): JsonObject {
  if (!isObject(given)) malformed()
  const { prefetch, replace, scroll, ...anchor } = given
  if ('dangerouslySetInnerHTML' in anchor) refuse('<Link> cannot have dangerouslySetInnerHTML. Put it on a <span>.')
  const props = reactProps('a', anchor, place)
  if (typeof props.href !== 'string') refuse('<Link> needs an href.')
  checkParses(props.href, 'The href of <Link>')
  for (const [option, value] of Object.entries({ prefetch, replace, scroll })) {
    if (typeof value === 'boolean') props[option] = value
  }
  return props
}

export function findComponent(name: string, components: ComponentDescription[]): ComponentDescription {
  const component = components.find((candidate) => candidate.name === name)
  if (component) return component
  const names = components.map((candidate) => candidate.name)
  const fix = didYouMean(name, names) || ` It has ${names.join(', ') || 'none'}.`
  refuse(`<Host.${shown(name)}> is not a component of this site.${fix}`)
}

const validators = new WeakMap<ComponentDescription, Validator>()

function firstMismatch(component: ComponentDescription, props: JsonObject): string | undefined {
  const validator = validators.get(component) ?? new Validator(component.propsSchema, '2020-12')
  validators.set(component, validator)
  try {
    const error = validator.validate(props).errors.at(-1)
    return error && `${shown(error.instanceLocation.slice(2))} ${shown(error.error)}`.trim()
  } catch {
    return 'They have a key that is not well-formed text.'
  }
}

export function checkHostProps(component: ComponentDescription, props: JsonObject): void {
  const subject = `<Host.${component.name}>`
  const { properties, additionalProperties } = component.propsSchema
  const known = isObject(properties) && !additionalProperties ? Object.keys(properties) : undefined
  for (const prop of Object.keys(props)) {
    if (RESERVED_PROPS.includes(prop) || (known && !known.includes(prop))) {
      refuse(`${subject} has no prop "${shown(prop)}".${didYouMean(prop, known ?? []) || ' Remove it.'}`)
    }
  }
  const mismatch = firstMismatch(component, props)
  if (mismatch) refuse(`The props of ${subject} do not match its schema: ${mismatch}`)
}
