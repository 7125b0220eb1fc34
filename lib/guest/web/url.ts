import { URL_PARTS, type UrlPart, type UrlQuestion } from '../../protocol/url.js'
import { ask, stringify } from '../bridge.js'
import { URLSearchParams } from './url-search-params.js'

type Parts = Record<UrlPart | 'origin', string>

const parseUrl = (question: UrlQuestion): Parts => ask('url', stringify(question))

export class URL {
  #parts: Parts
  #params: URLSearchParams | undefined

  static {
    for (const part of URL_PARTS) {
      Object.defineProperty(URL.prototype, part, {
        get(this: URL) {
          return this.#parts[part]
        },
        set(this: URL, value: unknown) {
          this.#set(part, String(value))
          if (this.#params) this.#bind(this.#params)
        },
      })
    }
  }

  static parse(url: unknown, base?: unknown): URL | null {
    try {
      return new URL(url, base)
    } catch {
      return null
    }
  }

  static canParse(url: unknown, base?: unknown): boolean {
    return URL.parse(url, base) !== null
  }

  constructor(url: unknown, base?: unknown) {
    this.#parts = parseUrl({ url: String(url), base: base === undefined ? undefined : String(base) })
  }

  get origin(): string {
    return this.#parts.origin
  }

  get searchParams(): URLSearchParams {
    this.#params ??= this.#bind(new URLSearchParams())
    return this.#params
  }

  toString(): string {
    return this.#parts.href
  }

  toJSON(): string {
    return this.#parts.href
  }

  #set(part: UrlPart, value: string): void {
    this.#parts = parseUrl({ url: this.#parts.href, set: [part, value] })
  }

  #bind(params: URLSearchParams): URLSearchParams {
    URLSearchParams.bind(params, this.#parts.search, (query) => this.#set('search', query))
    return params
  }
}
