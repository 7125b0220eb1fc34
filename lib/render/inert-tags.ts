/** `script`, `meta` and `link` act on the whole page. Each is allowed in the one form in which it does not. */
import type { Props } from './attributes.js'
import { refuse, shown } from './refuse.js'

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
    meta: {
      props: ['itemProp', 'content'],
      matches: isMicrodata,
      otherwise:
        "Here <meta> is allowed only for microdata, with itemProp and content. Set the page's metadata in `meta`, and redirect with redirect().",
    },
    link: {
      props: ['itemProp', 'href'],
      matches: isMicrodata,
      otherwise:
        '<link> is allowed only for a web font, with rel="stylesheet", and for microdata, with itemProp and href.',
    },
  }),
)

export function checkInert(tag: string, props: Props): void {
  const form = FORMS.get(tag)
  if (!form) return
  const isAllowed = Object.keys(props).every((prop) => form.props.includes(prop))
  if (!isAllowed || form.matches?.(props) === false) refuse(form.otherwise)
}

/** The content of a `script`, which a parser takes as it is, up to the end tag. */
export function jsonLdText(text: string): string {
  try {
    JSON.parse(text)
  } catch {
    refuse(`The JSON-LD "${shown(text)}" is not JSON. Make it with JSON.stringify.`)
  }
  // In JSON, `<` can only be part of a string, where the escape means the same.
  return text.replaceAll('<', '\\u003c')
}
