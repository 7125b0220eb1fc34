/** Draws indexes below `count` by Zipf's law: index n comes up 1/(n + 1) as often as the first. It is seeded. */
export function zipf(count: number): () => number {
  let total = 0
  const bounds = Float64Array.from({ length: count }, (_, index) => (total += 1 / (index + 1)))
  let seed = 1
  return () => {
    seed = (seed * 48271) % 2147483647
    const drawn = (seed / 2147483647) * total
    let [low, high] = [0, count - 1]
    while (low < high) {
      const middle = (low + high) >> 1
      if ((bounds[middle] as number) < drawn) low = middle + 1
      else high = middle
    }
    return low
  }
}
