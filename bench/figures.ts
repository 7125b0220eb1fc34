export interface Target {
  atLeast?: number
  atMost?: number
}

/** A row of the table. `met` is null without a target. */
export interface Figure extends Target {
  measure: string
  median: number
  min: number
  max: number
  met: boolean | null
  note?: string
}

/** How long a measure runs, from the command line. */
export interface Options {
  rounds: number
  seconds: number
  keepTenants: boolean
}

export function quantile(values: number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b)
  const place = (sorted.length - 1) * share
  const [below = Number.NaN, above = below] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]]
  return below + (above - below) * (place % 1)
}

export const median = (values: number[]): number => quantile(values, 0.5)

/** A row of the table, from the median of `values`, which holds one measurement for each round. */
export function figure(
  measure: string,
  values: number[],
  { atLeast, atMost, note }: Target & { note?: string } = {},
): Figure {
  const value = median(values)
  const hasTarget = atLeast !== undefined || atMost !== undefined
  const met = hasTarget ? value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity) : null
  return { measure, median: value, min: Math.min(...values), max: Math.max(...values), atLeast, atMost, met, note }
}

/** Runs the sides in turn, in the other order each round, so that drift falls on all alike. */
export async function interleave<Side extends string, Result>(
  rounds: number,
  sides: Record<Side, () => Promise<Result>>,
): Promise<Record<Side, Result>[]> {
  const names = Object.keys(sides) as Side[]
  const results: Record<Side, Result>[] = []
  for (let round = 0; round < rounds; round++) {
    const result = {} as Record<Side, Result>
    for (const name of round % 2 ? names.toReversed() : names) result[name] = await sides[name]()
    results.push(result)
  }
  return results
}

export const digits = (value: number): string => (value >= 100 ? value.toFixed(0) : value.toPrecision(3))

/** The median over the rounds of what `pick` takes from each, for a note. */
export const typical = <Round>(rounds: Round[], pick: (round: Round) => number): string =>
  digits(median(rounds.map(pick)))

function targetOf({ atLeast, atMost, met }: Figure): string {
  if (met === null) return ''
  return `${atLeast === undefined ? `≤ ${atMost}` : `≥ ${atLeast}`} ${met ? 'met' : 'MISSED'}`
}

export function table(figures: Figure[]): string {
  const rows = figures.map((row) => [
    row.measure,
    digits(row.median),
    row.min === row.max ? '' : `${digits(row.min)}–${digits(row.max)}`,
    targetOf(row),
    row.note ?? '',
  ])
  const head = ['Measure', 'Median', 'Range', 'Target', 'Behind it']
  return [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')
}
