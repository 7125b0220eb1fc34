/** A plugin may read different inputs on different branches. Each list of them costs a call one lookup in the cache. */
const MOST_LISTS = 8
/** After this many renders in a row that served nobody else, a render is kept only when its key comes again. */
const MOST_UNREUSED = 256

/**
 * What this server has seen of one version at one point of one tenant. It only chooses which keys are looked up and
 * what is kept, so it can cause a miss but never a wrong answer.
 */
export class History {
  /** Whether a call waits for a render that is under way. It does not if the last render could not be reused. */
  isWorthWaiting = true
  /** The lists of inputs that reusable renders took, each in sorted order, the latest first. */
  lists: string[][] = []
  /** Every name in those lists. */
  names: string[] = []
  #unreused = 0

  get isRarelyReused(): boolean {
    return this.#unreused > MOST_UNREUSED
  }

  noteReuse(): void {
    this.#unreused = 0
  }

  noteReusable(names: string[]): void {
    this.#unreused++
    const isSame = (list: string[]): boolean =>
      list.length === names.length && list.every((name, index) => name === names[index])
    if (this.lists[0] && isSame(this.lists[0])) return
    this.lists = [names, ...this.lists.filter((list) => !isSame(list))].slice(0, MOST_LISTS)
    this.names = this.lists.length === 1 ? names : [...new Set(this.lists.flat())].sort()
  }
}
