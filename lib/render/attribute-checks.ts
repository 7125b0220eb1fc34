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
const medium: Check = (value, subject) => checkUrl(value, subject, { media: true })

/** `<use>` copies another file's elements into the page, handlers and all. */
const fragment: Check = (value, subject) => {
  if (value[0] !== '#') refuse(`${subject} must be a #fragment. Put the shape in the same page.`)
}

const ownParent: Check = (_value, subject) => refuse(`${subject} is not allowed. Put it inside the element to animate.`)

/** An animation sets an attribute without passing its check. */
const animated: Check = (value, subject) => {
  const name = value.toLowerCase()
  if (!ATTRIBUTES.has(name) || CHECKS.has(name)) refuse(`${subject} is "${shown(value)}", which cannot be animated.`)
}

const ownForm: Check = (value, subject, { open }) => {
  if (open & IN_HOST_FORM) refuse(`${subject} would change where the host's form is sent. Remove it.`)
  checkUrl(value, subject)
}

/** With a name, an image's id becomes a property of `document` too. */
const noImageName: Check = (_value, subject) => refuse(`${subject} is not allowed. Use id.`)

/** The host's page may define a custom element, and follow an address in any of its attributes. */
const noScriptAddress: Check = (value, subject) => {
  if (/^(javascript:|vbscript:|data:text\/html)/i.test(value.replace(/[^!-~]/g, ''))) checkUrl(value, subject)
}

const HREF_CHECKS = new Map([
  ['use', fragment],
  ['image', medium],
  ['feImage', medium],
  ...['animate', 'animateMotion', 'animateTransform', 'set'].map((tag) => [tag, ownParent] as const),
])

const CHECKS = new Map<string, (tag: string) => Check>([
  ['href', (tag) => HREF_CHECKS.get(tag) ?? link],
  ['xlink:href', (tag) => HREF_CHECKS.get(tag) ?? link],
  ['action', () => link],
  ['cite', () => link],
  ['src', () => medium],
  ['poster', () => medium],
  ['srcset', () => checkSourceSet],
  ['formaction', () => ownForm],
  ['formmethod', () => ownForm],
  ['formenctype', () => ownForm],
  ['formtarget', () => ownForm],
  ['id', () => checkId],
  ['name', (tag) => (tag === 'form' || tag === 'iframe' ? checkDocumentName : tag === 'img' ? noImageName : checkId)],
  ['attributename', () => animated],
])

export function checkOf(tag: string, name: string): Check | undefined {
  return CHECKS.get(name.toLowerCase())?.(tag) ?? (tag.includes('-') ? noScriptAddress : undefined)
}

function fixFor(prop: string): string {
  if (/^on/i.test(prop)) return ' A handler must be a function, inside an island.'
  return prop === 'form' ? ' Put the control inside its <form>.' : ' Remove it.'
}

/** For a tag that takes attributes of any name. */
export function checkAttributeName(tag: string, prop: string): void {
  if (DANGEROUS.test(prop) || !/^[a-z][\w.:-]*$/i.test(prop)) refuseAttribute(tag, prop)
}

function refuseAttribute(tag: string, prop: string): never {
  refuse(`The attribute "${shown(prop)}" is not allowed on <${tag}>.${fixFor(prop)}`)
}

/** For an attribute that is not on the allow-list. */
export function dropAttribute(tag: string, prop: string): void {
  if (DANGEROUS.test(prop)) refuseAttribute(tag, prop)
  warn(prop, () => {
    const fix = didYouMean(shown(prop), ATTRIBUTES.keys()) || ' Remove it, or start its name with "data-".'
    return `The unknown attribute "${shown(prop)}" of <${tag}> was dropped.${fix}`
  })
}
