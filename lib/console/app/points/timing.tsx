import type { ReactNode } from 'react'
import type { Point } from '../../../api/schemas/points.js'
import { CheckField, TextField } from '../ui/fields.js'
import { PercentField } from './rollout.js'

export const TIMINGS = {
  now: { label: 'Now, for everyone', submit: 'Make it live', done: 'It is live.' },
  rollout: { label: 'Now, for some visitors', submit: 'Start the rollout', done: 'The rollout has started.' },
  schedule: { label: 'At a set time', submit: 'Schedule it', done: 'The change is scheduled.' },
}

export type Timing = keyof typeof TIMINGS

interface TimingProps {
  point: Point
  timing: Timing
  onChange(timing: Timing): void
}

export function TimingFields({ point, timing, onChange }: TimingProps): ReactNode {
  const hints: Record<Timing, string> = {
    now: point.rollout ? 'This ends the rollout that is under way.' : 'You can roll back with one click.',
    rollout: point.rollout
      ? 'This replaces the rollout that is under way.'
      : 'A rollout: compare errors and speed before everyone gets it.',
    schedule: 'Until then, what is live stays live.',
  }
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions()
  return (
    <>
      <fieldset className="stack tight" aria-label="When">
        {(Object.keys(TIMINGS) as Timing[]).map((choice) => (
          <CheckField
            key={choice}
            type="radio"
            name="timing"
            label={TIMINGS[choice].label}
            hint={hints[choice]}
            checked={timing === choice}
            onChange={() => onChange(choice)}
          />
        ))}
      </fieldset>
      {timing === 'rollout' && <PercentField percent={10} />}
      {timing === 'schedule' && (
        <TextField
          label="Date and time"
          hint={`In your time zone, ${timeZone}.`}
          name="at"
          type="datetime-local"
          required
        />
      )}
    </>
  )
}
