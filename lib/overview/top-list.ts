/** Keeps the items that come first in an order, without sorting all that it is offered. */
export class TopList<Item> {
  /** In order. */
  readonly items: Item[] = []
  readonly #size: number
  readonly #compare: (a: Item, b: Item) => number

  constructor(size: number, compare: (a: Item, b: Item) => number) {
    this.#size = size
    this.#compare = compare
  }

  offer(item: Item): void {
    const { items } = this
    const last = items[this.#size - 1]
    if (last !== undefined && this.#compare(item, last) >= 0) return
    let [low, high] = [0, items.length]
    while (low < high) {
      const middle = (low + high) >> 1
      if (this.#compare(item, items[middle] as Item) < 0) high = middle
      else low = middle + 1
    }
    items.splice(low, 0, item)
    if (items.length > this.#size) items.pop()
  }
}
