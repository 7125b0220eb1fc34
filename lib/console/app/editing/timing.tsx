import type { ReactNode } from 'react'
import type { Point } from '../../../api/schemas/points.js'
import { PercentField } from '../points/rollout.js'
import { Notice } from '../ui/feedback.js'
import { CheckField, TextField } from '../ui/fields.js'
import { dateTime } from '../ui/format.js'

export const TIMINGS = {
  now: {
    label: 'Now, for everyone',
    hint: 'You can roll back with one click.',
    submit: 'Make it live',
    done: 'It is live.',
  },
  rollout: {
    label: 'Now, for some visitors',
    hint: 'A rollout: compare errors and speed before everyone gets it.',
    submit: 'Start the rollout',
    done: 'The rollout has started.',
  },
  schedule: {
    label: 'At a set time',
    hint: 'Until then, what is live stays live.',
    submit: 'Schedule it',
    done: 'The change is scheduled.',
  },
}

export type Timing = keyof typeof TIMINGS

const ENDS_ROLLOUT: Record<Timing, string> = {
  now: 'This ends the rollout that is under way.',
  rollout: 'This replaces the rollout that is under way.',
  schedule: 'When this goes live, it ends the rollout that is under way.',
}

/** Warns of a rollout or a schedule at the point that this change would end, or that would replace this change. */
export function Collisions({ point: { rollout, schedules }, timing }: { point: Point; timing: Timing }): ReactNode {
  const [next] = schedules
  if (!rollout && !next) return null
  const fate =
    timing === 'schedule'
      ? 'Whichever is later stays live.'
      : `It will ${timing === 'now' ? 'replace this' : 'end this rollout'}.`
  return (
    <Notice tone="warn">
      {rollout && <p>{ENDS_ROLLOUT[timing]}</p>}
      {next && (
        <p>
          A change is scheduled for {dateTime(next.at)}. {fate}
        </p>
      )}
    </Notice>
  )
}

export function TimingFields({ timing, onChange }: { timing: Timing; onChange(timing: Timing): void }): ReactNode {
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
            hint={TIMINGS[choice].hint}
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
