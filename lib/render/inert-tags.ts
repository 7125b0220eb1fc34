/** `script`, `style`, `meta` and `link` act on the whole page. Each is allowed in the one form in which it does not. */
import type { Props } from './attributes.js'
import { refuse, shown } from './refuse.js'
import { insteadOf } from './tags.js'

const USE_CSS = insteadOf('style')
const NO_STYLE = `<style> would apply to the whole page. ${USE_CSS}`

/** With `itemProp`, React leaves `meta` and `link` where they are instead of moving them to the head. */
const isMicrodata = ({ itemProp }: Props): boolean => typeof itemProp === 'string'

export const isJsonLd = ({ type }: Props): boolean => type === 'application/ld+json'

const FORMS = new Map<string, { props: string[]; matches?(props: Props): boolean; otherwise: string }>(
  Object.entries({
    script: {
      props: ['type', 'id', 'dangerouslySetInnerHTML'],
      matches: isJsonLd,
      otherwise:
        'Here <script> is allowed only for JSON-LD, with a type and an id. Write a script as an element of its own, or with next/script.',
    },
    style: { props: ['dangerouslySetInnerHTML'], otherwise: NO_STYLE },
    meta: {
      props: ['itemProp', 'content'],
      matches: isMicrodata,
      otherwise:
        "Here <meta> is allowed only for microdata, with itemProp and content. Set the page's metadata in `meta`, and redirect with redirect().",
    },
    link: {
      props: ['itemProp', 'href'],
      matches: isMicrodata,
      otherwise: `<link> is allowed only for microdata, with itemProp and href. Is it a style sheet? ${USE_CSS}`,
    },
  }),
)

/** Radix's ScrollArea and Select bring these rules. They hide a scrollbar that those components always hide. */
const RADIX_STYLES = ['scroll-area', 'select'].map((component) => {
  const viewport = `[data-radix-${component}-viewport]`
  const hidden = 'scrollbar-width:none;-ms-overflow-style:none;-webkit-overflow-scrolling:touch;'
  return `${viewport}{${hidden}}${viewport}::-webkit-scrollbar{display:none}`
})

export function checkInert(tag: string, props: Props): void {
  const form = FORMS.get(tag)
  if (!form) return
  const isAllowed = Object.keys(props).every((prop) => form.props.includes(prop))
  if (!isAllowed || form.matches?.(props) === false) refuse(form.otherwise)
}

/** The content of a `script` or a `style`, which a parser takes as it is, up to the end tag. */
export function rawText(tag: string, text: string): string {
  if (tag === 'style') return RADIX_STYLES.includes(text) ? text : refuse(NO_STYLE)
  try {
    JSON.parse(text)
  } catch {
    refuse(`The JSON-LD "${shown(text)}" is not JSON. Make it with JSON.stringify.`)
  }
  // In JSON, `<` can only be part of a string, where the escape means the same.
  return text.replaceAll('<', '\\u003c')
}
