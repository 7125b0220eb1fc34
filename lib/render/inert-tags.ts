/**
 * `script`, `meta` and `link` normally act on the whole page. This file allows the forms that do not: JSON-LD and
 * microdata.
 */
import type { Props } from './attributes.js'
import { refuse, shown } from './refuse.js'

/** With `itemProp`, React leaves `meta` and `link` where they are instead of moving them to the head. */
const isMicrodata = ({ itemProp }: Props): boolean => typeof itemProp === 'string'

export const isJsonLd = ({ type }: Props): boolean => type === 'application/ld+json'

const ALLOWED_USES = new Map<string, { props: string[]; matches?(props: Props): boolean; otherwise: string }>(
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
  const use = ALLOWED_USES.get(tag)
  if (!use) return
  const isAllowed = Object.keys(props).every((prop) => use.props.includes(prop))
  if (!isAllowed || use.matches?.(props) === false) refuse(use.otherwise)
}

/** Checks JSON-LD, and escapes it for a `<script>`, whose content a parser reads without decoding up to the end tag. */
export function jsonLdText(text: string): string {
  try {
    JSON.parse(text)
  } catch {
    refuse(`The JSON-LD "${shown(text)}" is not JSON. Make it with JSON.stringify.`)
  }
  // In JSON, `<` can only be part of a string, where the escape means the same.
  return text.replaceAll('<', '\\u003c')
}
