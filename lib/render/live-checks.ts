/** Where live nodes may stand, and what they may be given. */
import { Validator } from '@cfworker/json-schema'
import { isObject, type JsonObject } from '../common/json.js'
import { didYouMean } from '../common/suggest.js'
import type { ComponentDescription } from '../points/description.js'
import type { Budget } from './budget.js'
import * as nesting from './nesting.js'
import { enter, openName, type Place, wrapped } from './nesting.js'
import { malformed, refuse, shown } from './refuse.js'
import { FLOW_TAGS } from './tags.js'

/** What a host component is taken to hold when it does not say. */
const ANY_ELEMENTS = ['div', 'a', 'button', 'form', 'h1']

/** React gives these a meaning of its own, and a component may spread its props on an element. */
const RESERVED_PROPS = ['children', 'key', 'ref', 'dangerouslySetInnerHTML']

export function checkLivePlace(subject: string, { parent, content, open }: Place): void {
  if (open & nesting.IN_SVG_OR_MATH) refuse(`${subject} cannot be inside <svg> or <math>. Move it out.`)
  if (open & nesting.IN_NOSCRIPT) refuse(`${subject} cannot be inside <noscript>. Move it out.`)
  if (!content.flow) refuse(`${subject} cannot be directly inside <${parent}>. Move it out, or into a cell.`)
}

/** The original fits at the plugin's root. It fits elsewhere only if nothing more is open there. */
export function checkOriginalPlace(place: Place, root: Place): void {
  if (place === root) return
  checkLivePlace('<Original />', place)
  if (!root.content.flow) refuse(`<Original /> belongs directly in <${root.parent}> here. Put nothing around it.`)
  const added = place.open & ~root.open
  if (added || !place.content.tags.has('h1')) {
    const around = added ? openName(added) : `<${place.parent}>`
    refuse(`<Original /> cannot be inside ${around}, because it may hold elements that cannot. Use <div>.`)
  }
}

/** Checks that the component may stand at `place`, and gives the place of its children. */
export function enterHostComponent(
  { name, elements }: ComponentDescription,
  place: Place,
): Place {
  const subject = `<Host.${name}>`
  checkLivePlace(subject, place)
  let inner = wrapped(place, 0)
  for (const tag of (elements ?? ANY_ELEMENTS).filter((name) => FLOW_TAGS.has(name))) {
    let entered: Place
    try {
      entered = enter(place, tag)
    } catch {
      refuse(`${subject} may hold <${tag}>, which cannot be here in <${place.parent}>. Move it out.`)
    }
    // The children may be inside any element that the component names. Without names, they are as in a <div>.
    if (!elements || !entered.content.flow) continue
    const stricter = entered.content.tags.has('h1') ? inner : entered
    inner = wrapped(stricter, inner.open | entered.open | (tag === 'form' ? nesting.IN_HOST_FORM : 0))
  }
  return inner
}

function checkJson(value: unknown, depth: number, budget: Budget): void {
  if (typeof value !== 'object' || value === null) return
  budget.reach(depth)
  if (Object.hasOwn(value, '__proto__')) refuse('A prop has the key "__proto__", which is not allowed. Rename it.')
  for (const item of Object.values(value)) checkJson(item, depth + 1, budget)
}

export function jsonProps(props: unknown, budget: Budget): JsonObject {
  if (!isObject(props)) malformed()
  checkJson(props, 0, budget)
  budget.spend(0, Buffer.byteLength(JSON.stringify(props)))
  return props as JsonObject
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
