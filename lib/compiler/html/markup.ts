/** Writes the elements of an HTML file as JSX, one to a line, and notes where each line came from. */
import type { Diagnostic } from '../../common/errors.js'
import { HOST_ACTION_FIELD } from '../../protocol/call.js'
import { isCustomElement } from '../../render/custom-elements.js'
import { FLOW_TAGS, MATH_TAGS, SVG_TAGS } from '../../render/tags.js'
import { type Place, quote } from '../diagnostics.js'
import {
  attributeOf,
  type ChildNode,
  type Element,
  isElement,
  isInside,
  isStylesheetLink,
  placeOf,
  textIn,
} from './document.js'
import { HANDLER_MARK, handlerScript, handlersOf } from './handlers.js'
import { isMetadata } from './metadata.js'
import { type Props, propsOf } from './props.js'

export interface Line {
  code: string
  from: Place
}

const ORIGINAL_TAG = 'standin-original'

/** These tags are passed on as they are, because `lib/render` says where they belong or what to use in their place. */
const OTHER_TAGS =
  /^(caption|col(group)?|t(body|foot|head|[rdh])|optgroup|r[pt]|template|base|object|embed|frame(set)?|standin-.*)$/

export function literal(value: unknown): string {
  return JSON.stringify(value).replace(/[\u2028\u2029]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16)}`)
}

function propCode([name, value]: [string, unknown]): string {
  return ` ${name}={${literal(value)}}`
}

function isActionField(node: ChildNode): node is Element {
  return isElement(node) && node.tagName === 'input' && attributeOf(node, 'name') === HOST_ACTION_FIELD
}

/** A form names a host action as `<Form>` does, with a bare word, or with the hidden field that `<Form>` renders. */
export function hostActionOf(form: Element): string | undefined {
  const field = form.childNodes.find(isActionField)
  return field ? attributeOf(field, 'value') : /^[A-Za-z]\w*$/.exec(attributeOf(form, 'action') ?? '')?.[0]
}

export class MarkupWriter {
  /** The scripts that attach the handlers which were met. */
  readonly handlers: Line[] = []
  readonly #warnings: Diagnostic[]
  readonly #leftOut: ReadonlySet<Element>
  #marks = 0

  /** `leftOut` holds the elements that have been dealt with in another way. */
  constructor(warnings: Diagnostic[], leftOut: ReadonlySet<Element>) {
    this.#warnings = warnings
    this.#leftOut = leftOut
  }

  children({ childNodes }: Element, lines: Line[]): void {
    for (const node of childNodes) {
      if (isElement(node)) this.#element(node, lines)
      else if ('value' in node) lines.push({ code: `{${literal(node.value)}}`, from: placeOf(node) })
    }
  }

  /** Writes `element` with another tag, and with `more` under its own props. */
  write(element: Element, tag: string, lines: Line[], more: Props = new Map()): void {
    const from = placeOf(element)
    const props = new Map([...more, ...propsOf(element, tag, this.#warnings)])
    const handlers = handlersOf(element)
    if (handlers.length > 0) props.set(HANDLER_MARK, ++this.#marks)
    for (const handler of handlers) {
      this.handlers.push({ code: `<script>{${literal(handlerScript(element, this.#marks, handler))}}</script>`, from })
    }
    const action = tag === 'form' ? hostActionOf(element) : undefined
    if (action !== undefined) props.set('action', action)
    const name = action === undefined ? tag : 'Form'
    lines.push({ code: `<${name}${[...props].map(propCode).join('')}>`, from })
    if (/^(script|textarea|title)$/.test(tag)) lines.push({ code: `{${literal(textIn(element))}}`, from })
    else if (tag !== 'iframe') this.children(element, lines)
    lines.push({ code: `</${name}>`, from })
  }

  #element(element: Element, lines: Line[]): void {
    const { tagName: tag } = element
    const from = placeOf(element)
    const isInSvg = isInside(element, 'svg')
    if (this.#leftOut.has(element) || isMetadata(element) || tag === 'style') return
    if (isActionField(element) && (element.parentNode as Element).tagName === 'form') return
    // Drawing programs keep their own notes in an SVG.
    if (isInSvg && (tag.includes(':') || tag === 'metadata')) return
    if (tag === ORIGINAL_TAG) {
      // HTML has no self-closing tags, so what follows `<standin-original />` is parsed as its children.
      lines.push({ code: '<Original />', from })
      this.children(element, lines)
    } else if (tag === 'title' && !isInSvg) {
      const title = textIn(element).replace(/\s+/g, ' ').trim()
      lines.push({ code: `<Head><title>{${literal(title)}}</title></Head>`, from })
    } else if (tag === 'link' && attributeOf(element, 'itemprop') === undefined) this.#link(element, lines)
    else if (tag === 'meta') this.#meta(element, lines)
    else this.write(element, this.#knownTag(element), lines)
  }

  /**
   * Writes a `<link>`. Hints such as `preconnect` are dropped, since they only make a page quicker. So is a link in a
   * `<noscript>`, which repeats one that a script would load.
   */
  #link(element: Element, lines: Line[]): void {
    const rel = isStylesheetLink(element) ? 'stylesheet' : (attributeOf(element, 'rel') ?? '')
    if (/pre(connect|fetch|load|render)/i.test(rel) || isInside(element, 'noscript')) return
    const props = Object.entries({ rel, href: attributeOf(element, 'href') ?? '' })
    lines.push({ code: `<link${props.map(propCode).join('')} />`, from: placeOf(element) })
  }

  #meta(element: Element, lines: Line[]): void {
    const equivalent = attributeOf(element, 'http-equiv')
    const itemProp = attributeOf(element, 'itemprop')
    if (itemProp !== undefined) {
      const props = Object.entries({ itemProp, content: attributeOf(element, 'content') ?? '' })
      lines.push({ code: `<meta${props.map(propCode).join('')} />`, from: placeOf(element) })
    } else if (equivalent && !/^(refresh|content-type|x-ua-compatible)$/i.test(equivalent)) {
      const message = `has <meta http-equiv=${quote(equivalent)}>, which is left out: the site sets its own headers.`
      this.#warnings.push({ ...placeOf(element), message })
    } else this.write(element, 'meta', lines)
  }

  /** A browser shows an element that it does not know as it shows a `<span>`. */
  #knownTag(element: Element): string {
    const { tagName: tag } = element
    const isKnown = [FLOW_TAGS, SVG_TAGS, MATH_TAGS].some((tags) => tags.has(tag)) || OTHER_TAGS.test(tag)
    if (/^[a-z][\w-]*$/i.test(tag) && (isKnown || isCustomElement(tag))) return tag
    const standIn = isInside(element, 'svg') ? 'g' : 'span'
    const message = `has the element ${quote(tag)}, which a plugin cannot use. It is shown as a <${standIn}>.`
    this.#warnings.push({ ...placeOf(element), message })
    return standIn
  }
}
