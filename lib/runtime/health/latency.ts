/** A histogram by bucket number. Each bucket is a quarter wider than the last, so a percentile is within 12%. */
export type Latencies = Record<string, number>

const SHORTEST_MS = 0.1
const GROWTH = 1.25

export function countLatency(latencies: Latencies, ms: number): void {
  const bucket = Math.round(Math.log(Math.max(ms, SHORTEST_MS) / SHORTEST_MS) / Math.log(GROWTH))
  latencies[bucket] = (latencies[bucket] ?? 0) + 1
}

export function addLatencies(sum: Latencies, more: Latencies): void {
  for (const [bucket, count] of Object.entries(more)) sum[bucket] = (sum[bucket] ?? 0) + count
}

/** `share` is from 0 to 1. */
export function percentile(latencies: Latencies, share: number): number | null {
  // Keys that are whole numbers come in ascending order.
  const buckets = Object.entries(latencies)
  let left = share * buckets.reduce((sum, [, count]) => sum + count, 0)
  for (const [bucket, count] of buckets) {
    left -= count
    if (left <= 0) return Number((SHORTEST_MS * GROWTH ** Number(bucket)).toPrecision(3))
  }
  return null
}
