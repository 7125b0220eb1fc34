/** The attributes that are safe only with some values, or in some places. */
import { didYouMean } from '../common/suggest.js'
import { ATTRIBUTES, DANGEROUS } from './allowed-attributes.js'
import { checkDocumentName, checkId } from './names.js'
import { IN_HOST_FORM, type Place } from './nesting.js'
import { refuse, shown } from './refuse.js'
import { checkSourceSet, checkUrl } from './urls.js'
import { warn } from './warnings.js'

/** `subject` names the attribute and its tag, for the message. */
type Check = (value: string, subject: string, place: Place) => void

const link: Check = (value, subject) => checkUrl(value, subject)
const mediaSource: Check = (value, subject) => checkUrl(value, subject, { media: true })

/** A `<use>` may refer only to its own page, because it would copy another file's elements in with their handlers. */
const fragment: Check = (value, subject) => {
  if (value[0] !== '#') refuse(`${subject} must be a #fragment. Put the shape in the same page.`)
}

const noAnimationTarget: Check = (_value, subject) =>
  refuse(`${subject} is not allowed. Put it inside the element to animate.`)

/**
 * An SVG animation could give an attribute a value that was never checked, so an attribute with a check cannot be
 * animated.
 */
const animated: Check = (value, subject) => {
  const name = value.toLowerCase()
  if (!ATTRIBUTES.has(name) || CHECKS.has(name)) refuse(`${subject} is "${shown(value)}", which cannot be animated.`)
}

const outsideHostForm: Check = (value, subject, { open }) => {
  if (open & IN_HOST_FORM) refuse(`${subject} would change where the host's form is sent. Remove it.`)
  checkUrl(value, subject)
}

/** An image may have no name, because its id would then become a property of `document` too. */
const noImageName: Check = (_value, subject) => refuse(`${subject} is not allowed. Use id.`)

/** The host's page may define a custom element, and follow an address in any of its attributes. */
const noScriptAddress: Check = (value, subject) => {
  if (/^(javascript:|vbscript:|data:text\/html)/i.test(value.replace(/[^!-~]/g, ''))) checkUrl(value, subject)
}

const HREF_CHECKS = new Map([
  ['use', fragment],
  ['image', mediaSource],
  ['feImage', mediaSource],
  ...['animate', 'animateMotion', 'animateTransform', 'set'].map((tag) => [tag, noAnimationTarget] as const),
])

const CHECKS = new Map<string, (tag: string) => Check>([
  ['href', (tag) => HREF_CHECKS.get(tag) ?? link],
  ['xlink:href', (tag) => HREF_CHECKS.get(tag) ?? link],
  ['action', () => link],
  ['cite', () => link],
  ['src', () => mediaSource],
  ['poster', () => mediaSource],
  ['srcset', () => checkSourceSet],
  ['formaction', () => outsideHostForm],
  ['formmethod', () => outsideHostForm],
  ['formenctype', () => outsideHostForm],
  ['formtarget', () => outsideHostForm],
  ['id', () => checkId],
  ['name', (tag) => (tag === 'form' || tag === 'iframe' ? checkDocumentName : tag === 'img' ? noImageName : checkId)],
  ['attributename', () => animated],
])

/** The check that the value of this attribute must pass on this tag, if it has one. */
export function checkOf(tag: string, name: string): Check | undefined {
  return CHECKS.get(name.toLowerCase())?.(tag) ?? (tag.includes('-') ? noScriptAddress : undefined)
}

function fixFor(prop: string): string {
  if (/^on/i.test(prop)) return ' A handler must be a function, inside an island.'
  return prop === 'form' ? ' Put the control inside its <form>.' : ' Remove it.'
}

/** Refuses a dangerous or malformed attribute name, on a tag that otherwise takes attributes of any name. */
export function checkAttributeName(tag: string, prop: string): void {
  if (DANGEROUS.test(prop) || !/^[a-z][\w.:-]*$/i.test(prop)) refuseAttribute(tag, prop)
}

function refuseAttribute(tag: string, prop: string): never {
  refuse(`The attribute "${shown(prop)}" is not allowed on <${tag}>.${fixFor(prop)}`)
}

/** Warns that an attribute which is not on the allow-list was dropped, or refuses it if it is dangerous. */
export function dropAttribute(tag: string, prop: string): void {
  if (DANGEROUS.test(prop)) refuseAttribute(tag, prop)
  warn(prop, () => {
    const fix = didYouMean(shown(prop), ATTRIBUTES.keys()) || ' Remove it, or start its name with "data-".'
    return `The unknown attribute "${shown(prop)}" of <${tag}> was dropped.${fix}`
  })
}
