/** Whether a render is reused, as the API, the console and the command report it. */

/** What prevents reuse. `refusal` is a host call that failed. */
export const OBSTACLES = ['clock', 'random', 'fetch', 'service', 'refusal'] as const
export type Obstacle = (typeof OBSTACLES)[number]

export interface ReuseReport {
  /** What the render read that can change: `data`, `user`, `request.<field>`, `request.headers.<name>` and `storage`. */
  reads: string[]
  /** The seconds that its entry declares, if the render relies on them. */
  seconds: number | null
  /** The first read that prevents reuse, with its place in the uploaded file where that is known. */
  preventedBy: { source: Obstacle; line?: number; column?: number } | null
}

const OBSTACLE_PHRASES: Record<Obstacle, string> = {
  clock: 'reads the clock or sets a timer',
  random: 'takes a random value',
  fetch: 'calls fetch',
  service: 'calls a service',
  refusal: 'made a host call that failed',
}

const FIXES: Partial<Record<Obstacle, string>> = {
  service: 'A service knows who the visitor is, so its answer is never shared.',
  refusal: 'A render that follows a failure is never kept.',
}

const DECLARE = 'If its output stays good for a while, add "reuseSeconds" to its entry.'

/** Whole sentences. `where` names the place of the read that prevents reuse, such as "line 12". */
export function describeReuse({ reads, seconds, preventedBy }: ReuseReport, where?: string): string {
  if (preventedBy) {
    const { source } = preventedBy
    return `Rendered for every request, because it ${OBSTACLE_PHRASES[source]}${where ? ` (${where})` : ''}. ${FIXES[source] ?? DECLARE}`
  }
  const inputs = reads.filter((name) => name !== 'storage')
  const forWhom = inputs.length ? `Reused for requests with the same ${inputs.join(', ')}` : 'Reused for every visitor'
  const bounds = [
    reads.includes('storage') && 'until its storage changes',
    seconds && `for at most ${seconds} second${seconds === 1 ? '' : 's'}`,
  ]
  return `${[forWhom, ...bounds.filter(Boolean)].join(', ')}.`
}
