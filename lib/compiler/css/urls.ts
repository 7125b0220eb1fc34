import type { Diagnostic } from '../../common/errors.js'
import type { Item } from '../../css/tokens.js'
import { allowedUrl, INVALID_URL, rewriteUrls } from '../../css/urls.js'
import type { Embedded } from '../assets.js'
import { locator, quote } from '../diagnostics.js'

type Place = Pick<Diagnostic, 'line' | 'column'>

const MOST_SEARCHED = 50

/** Holds the URLs of one stylesheet to the allowed schemes, and turns embedded files into assets. */
export class CssUrls {
  readonly #embedded: Embedded
  readonly #css: string
  readonly #locate: ReturnType<typeof locator>
  readonly #written = new Set([INVALID_URL])
  readonly warnings: Diagnostic[] = []

  constructor(css: string, embedded: Embedded) {
    this.#css = css
    this.#locate = locator(css)
    this.#embedded = embedded
  }

  /** The URL to write instead. Without `place`, a warning goes to where the URL first stands in the stylesheet. */
  rewrite(url: string, place?: Place): string {
    const allowed = allowedUrl(url)
    if (allowed === undefined) {
      this.#warn(`has the URL ${quote(url)} in its CSS, which is left out. Use https: or data:.`, url, place)
      return INVALID_URL
    }
    if (!/^([a-z]+:|[/#]|$)/i.test(url)) {
      const fix = 'Name the file in url(), and embed it with "standin pack".'
      this.#warn(`has the relative URL ${quote(url)} in its CSS. ${fix}`, url, place)
    }
    const written = this.#embedded.extract(url) ?? allowed
    this.#written.add(written)
    return written
  }

  /** Rewrites the URLs that lightningcss does not show to its `Url` visitor, such as those in `image-set()`. */
  rewriteTheRest(items: Item[]): void {
    rewriteUrls(items, (url) => (this.#written.has(url) ? url : this.rewrite(url)))
  }

  #warn(message: string, url: string, place?: Place): void {
    if (!place && this.warnings.length >= MOST_SEARCHED) return
    const { line, column } = place ?? this.#locate(Math.max(0, this.#css.indexOf(url)))
    this.warnings.push({ line, column, message })
  }
}
