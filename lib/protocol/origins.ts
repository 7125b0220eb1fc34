/**
 * When a trial has something to report, it renders again with the guest noting where each element was made. An origin
 * lists an element, the component that made it, the one that made that, and so on: `button@12:5<Button@80:9`. The
 * places are those in the compiled program. An element of a template has no name, and the place of the template's root.
 */

/** The prop in which an element's origin crosses. */
export const ORIGIN_PROP = '$origin'
export const ORIGIN_SEPARATOR = '<'
export const LONGEST_ORIGIN = 2000

/** In a guest's warning, what follows this is its origin. */
export const WARNING_ORIGIN = '\0'
