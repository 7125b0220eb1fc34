import { ask, stringify } from '../bridge.js'
import { Pairs, pairsOf } from './pairs.js'

export class URLSearchParams extends Pairs<string> {
  #onChange: ((query: string) => void) | undefined

  /** For a URL, which keeps its `search` and its `searchParams` in step. */
  static bind(params: URLSearchParams, search: string, onChange: (query: string) => void): void {
    params.#onChange = undefined
    params.replace(ask('parseQuery', stringify(search)))
    params.#onChange = onChange
  }

  constructor(init: unknown = '') {
    super()
    if (typeof init === 'object' && init) for (const [name, value] of pairsOf(init)) this.append(name, value)
    else if (init !== '' && init !== '?') this.replace(ask('parseQuery', stringify(String(init))))
  }

  protected toValue(value: unknown): string {
    return String(value)
  }

  protected override replace(pairs: [string, string][]): void {
    super.replace(pairs)
    this.#onChange?.(this.toString())
  }

  get size(): number {
    return [...this].length
  }

  sort(): void {
    this.replace([...this].sort(([a], [b]) => (a < b ? -1 : Number(a > b))))
  }

  override toString(): string {
    return ask('formatQuery', stringify([...this]))
  }
}
