export function quantile(values, share) {
  const sorted = values.toSorted((a, b) => a - b)
  const place = (sorted.length - 1) * share
  const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]]
  return below + (above - below) * (place % 1)
}

export const median = (values) => quantile(values, 0.5)

/** A row of the table, from one value a round. `atLeast` and `atMost` give the target. */
export function figure(measure, values, { atLeast, atMost, note } = {}) {
  const value = median(values)
  const hasTarget = atLeast !== undefined || atMost !== undefined
  const met = hasTarget ? value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity) : null
  return { measure, median: value, min: Math.min(...values), max: Math.max(...values), atLeast, atMost, met, note }
}

/** Runs the sides in turn, in the other order each round, so that drift falls on all alike. */
export async function interleave(rounds, sides) {
  const results = []
  for (let round = 0; round < rounds; round++) {
    const names = round % 2 ? Object.keys(sides).reverse() : Object.keys(sides)
    const result = {}
    for (const name of names) result[name] = await sides[name]()
    results.push(result)
  }
  return results
}

export const digits = (value) => (value >= 100 ? value.toFixed(0) : value.toPrecision(3))

/** The median over the rounds of what `pick` takes from each, for a note. */
export const typical = (rounds, pick) => digits(median(rounds.map(pick)))

export function table(figures) {
  const rows = figures.map(({ measure, median, min, max, atLeast, atMost, met, note = '' }) => [
    measure,
    digits(median),
    min === max ? '' : `${digits(min)}–${digits(max)}`,
    met === null
      ? ''
      : `${atLeast === undefined ? `≤ ${digits(atMost)}` : `≥ ${digits(atLeast)}`} ${met ? 'met' : 'MISSED'}`,
    note,
  ])
  const head = ['Measure', 'Median', 'Range', 'Target', 'Behind it']
  return [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')
}
