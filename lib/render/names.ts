/** An `id` or a `name` becomes a property of `window`, of `document` or of a form, where it can hide the host's own. */
import { IN_FORM, IN_HOST_FORM, IN_STYLED_FORM, type Place } from './nesting.js'
import { refuse, shown } from './refuse.js'
import { words } from './words.js'

/** The globals of Next and its bundlers, React's streaming ids and action fields, and our own names. */
const RESERVED = /^(__|\$|_N_E$|_[RS]_|NEXT_|TURBOPACK|webpackChunk|[BPS]:[\da-f]+$|standin[-_:])/

/**
 * The properties that React reads on any element. On a form, a field with one of these names would hide the property.
 */
const NODE_PROPERTIES = new Set(
  words(`addEventListener appendChild childNodes compareDocumentPosition dispatchEvent firstChild
  firstElementChild getAttribute getAttributeNames getBoundingClientRect getClientRects getRootNode hasAttribute
  innerHTML insertBefore lastChild namespaceURI nextElementSibling nextSibling nodeName nodeType nodeValue
  ownerDocument parentElement parentNode previousSibling querySelector querySelectorAll removeAttribute removeChild
  removeEventListener scrollIntoView setAttribute tagName textContent`),
)

const FORM_PROPERTIES = new Set(
  words('action checkValidity elements enctype id method name reportValidity requestSubmit reset submit target'),
)

/** The properties of `document` that are one lower-case word. */
const DOCUMENT_PROPERTIES = new Set(
  words(`after all anchors append applets before body charset children clear close constructor contains cookie dir
  doctype domain embeds evaluate fonts forms fullscreen head hidden images implementation links location normalize open
  plugins prepend prerendering referrer scripts timeline title write writeln`),
)

export function checkId(id: string, subject: string, { open }: Place): void {
  if (id === 'style' && open & (IN_STYLED_FORM | IN_HOST_FORM)) {
    refuse(`${subject} is "style", which hides the style of the form around it. Choose another.`)
  }
  const hidesFormProperty =
    (open & IN_FORM && NODE_PROPERTIES.has(id)) || (open & IN_HOST_FORM && FORM_PROPERTIES.has(id))
  if (hidesFormProperty || RESERVED.test(id)) {
    refuse(`${subject} is "${shown(id)}", a name that the host's page relies on. Choose another.`)
  }
}

/** Checks the name of a form or a frame, which also becomes a property of `document`. */
export function checkDocumentName(name: string, subject: string, place: Place): void {
  checkId(name, subject, place)
  const isPlainWord = /^(?!on)[a-z\d]*$/.test(name) && !DOCUMENT_PROPERTIES.has(name)
  if (!isPlainWord && !/[- ]|^[a-z]\w*(_|Form$)/.test(name)) {
    refuse(`${subject} is "${shown(name)}", which could hide a property of the document. Put a hyphen in it.`)
  }
}
