import type { ReactNode } from 'react'
import type { Activation, StateCounts } from '../../../api/schemas/overview.js'
import { Badge, type Tone } from '../ui/feedback.js'
import { count } from '../ui/format.js'

export type State = Activation['state']

/** The worst comes first. */
export const STATES: Record<State, { label: string; tone: Tone }> = {
  suspended: { label: 'Suspended', tone: 'bad' },
  failing: { label: 'Failing', tone: 'warn' },
  off: { label: 'Switched off', tone: 'neutral' },
  healthy: { label: 'Healthy', tone: 'good' },
}

export const ALL_STATES = Object.keys(STATES) as State[]

/** A badge for each state other than healthy that some plugin is in. If there is none, one that says so. */
export function StateBadges({ counts, idle }: { counts: StateCounts; idle?: ReactNode }): ReactNode {
  const troubled = ALL_STATES.filter((state) => state !== 'healthy' && counts[state] > 0)
  if (!troubled.length) return counts.healthy ? <Badge tone="good">Healthy</Badge> : idle
  return (
    <div className="row">
      {troubled.map((state) => (
        <Badge key={state} tone={STATES[state].tone}>
          {count(counts[state])} {STATES[state].label.toLowerCase()}
        </Badge>
      ))}
    </div>
  )
}
