/** A global of the guest: a list of functions, each of which gives the CSS that a library has collected in a render. */
export const COLLECTED_CSS = '$standinCollectedCss'
