import { Pairs, pairsOf } from './pairs.js'

export type HeadersInit = Iterable<Iterable<unknown>> | Record<string, unknown>

const lower = (name: unknown): string => String(name).toLowerCase()

/**
 * Keeps one pair for each name. It validates nothing, since the host checks names and values before it sends them
 * anywhere.
 */
export class Headers extends Pairs<string> {
  constructor(init?: HeadersInit) {
    super()
    for (const [name, value] of pairsOf(init ?? [])) this.append(name, value)
  }

  protected toValue(value: unknown): string {
    return String(value).trim()
  }

  protected override replace(pairs: [string, string][]): void {
    super.replace(pairs.sort(([a], [b]) => (a < b ? -1 : 1)))
  }

  override append(name: unknown, value: unknown): void {
    this.set(name, this.has(name) ? `${this.get(name)}, ${this.toValue(value)}` : value)
  }

  override set(name: unknown, value: unknown): void {
    super.set(lower(name), value)
  }

  override delete(name: unknown): void {
    super.delete(lower(name))
  }

  override has(name: unknown): boolean {
    return super.has(lower(name))
  }

  override get(name: unknown): string | null {
    return super.get(lower(name))
  }
}
