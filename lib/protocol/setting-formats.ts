/** The formats of text settings that Standin adds to JSON Schema. A value that passes is safe where a plugin would put it. */
import { isLink, LINK_ADVICE, richTextFault } from './rich-text.js'

export const COLOUR_ADVICE = 'Give a colour such as #1a73e8 or rgb(26 115 232).'

/** The families that every browser has, which a font setting can name in place of an upload. */
export const FONT_FAMILIES = {
  'system-ui': "The device's own",
  'sans-serif': 'Sans serif',
  serif: 'Serif',
  monospace: 'Monospace',
}

const COLOUR = /^(#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})|(rgba?|hsla?|hwb|(ok)?(lab|lch))\([\d\s.,%/+-]{5,60}\))$/i
const COLOUR_NAME =
  /^(transparent|black|silver|gr[ae]y|white|maroon|red|purple|fuchsia|green|lime|olive|yellow|navy|blue|teal|aqua|orange)$/i
/** It has no character that could end a `url()` in CSS. */
const SITE_PATH = /^\/(?!\/)[\w./~%@+=?&-]+$/

export function isColour(text: string): boolean {
  return COLOUR.test(text) || COLOUR_NAME.test(text)
}

/** Why a text does not have the format. Empty text, which stands for none, has every format. */
export function formatFault(format: unknown, text: string): string | undefined {
  if (!text) return undefined
  const isFontFile = /\.(woff2?|[ot]tf)$/.test(text)
  switch (format) {
    case 'color':
      return isColour(text) ? undefined : `It is no colour. ${COLOUR_ADVICE}`
    case 'link':
      return isLink(text) ? undefined : `It is no link. ${LINK_ADVICE}`
    case 'rich-text':
      return richTextFault(text)
    case 'image':
      return SITE_PATH.test(text) && !isFontFile
        ? undefined
        : 'It is no image on this site. Upload one, and give its "url".'
    case 'font':
      return (SITE_PATH.test(text) && isFontFile) || Object.hasOwn(FONT_FAMILIES, text)
        ? undefined
        : `It is no font on this site. Upload one and give its "url", or give one of ${Object.keys(FONT_FAMILIES).join(', ')}.`
    default:
      return undefined
  }
}
