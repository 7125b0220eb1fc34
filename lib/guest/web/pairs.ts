/** The ordered list of names and values behind `URLSearchParams` and `FormData`. */
export abstract class Pairs<Value> {
  #pairs: [string, Value][] = []

  protected abstract toValue(value: unknown): Value

  /** Every change goes through here. */
  protected replace(pairs: [string, Value][]): void {
    this.#pairs = pairs
  }

  append(name: unknown, value: unknown): void {
    this.#pairs.push([String(name), this.toValue(value)])
    this.replace(this.#pairs)
  }

  set(name: unknown, value: unknown): void {
    const key = String(name)
    const first = this.#pairs.findIndex(([known]) => known === key)
    const others = this.#pairs.filter(([known]) => known !== key)
    this.replace(others.toSpliced(first < 0 ? others.length : first, 0, [key, this.toValue(value)]))
  }

  delete(name: unknown, value?: unknown): void {
    const matches = this.#matcher(name, value)
    this.replace(this.#pairs.filter((pair) => !matches(pair)))
  }

  has(name: unknown, value?: unknown): boolean {
    return this.#pairs.some(this.#matcher(name, value))
  }

  get(name: unknown): Value | null {
    return this.#pairs.find(this.#matcher(name))?.[1] ?? null
  }

  getAll(name: unknown): Value[] {
    return this.#pairs.filter(this.#matcher(name)).map(([, value]) => value)
  }

  forEach(visit: (value: Value, name: string, list: this) => void, self?: unknown): void {
    for (const [name, value] of this) visit.call(self, value, name, this)
  }

  *entries(): Generator<[string, Value]> {
    for (let index = 0; index < this.#pairs.length; index++) yield [...(this.#pairs[index] as [string, Value])]
  }

  *keys(): Generator<string> {
    for (const [name] of this) yield name
  }

  *values(): Generator<Value> {
    for (const [, value] of this) yield value
  }

  [Symbol.iterator](): Generator<[string, Value]> {
    return this.entries()
  }

  #matcher(name: unknown, value?: unknown): (pair: [string, Value]) => boolean {
    const key = String(name)
    return (pair) => pair[0] === key && (value === undefined || pair[1] === this.toValue(value))
  }
}

/** A list of pairs or a record, as the constructors of `URLSearchParams` and `Headers` take them. */
export function pairsOf(init: object): unknown[][] {
  if (!(Symbol.iterator in init)) return Object.entries(init)
  const pairs = Array.from(init as Iterable<Iterable<unknown>>, (pair) => [...pair])
  if (pairs.some((pair) => pair.length !== 2)) throw new TypeError('Each pair must hold one name and one value.')
  return pairs
}
