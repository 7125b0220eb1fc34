import type { ReactNode } from 'react'
import type { ActivePlugin, Point } from '../../../api/schemas/points.js'
import { Figures } from '../activity/figures.js'
import { change, useApi } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { ActionButton } from '../ui/button.js'
import { DialogButton } from '../ui/dialog.js'
import { Loaded } from '../ui/feedback.js'
import { TextField } from '../ui/fields.js'
import type { Values } from '../ui/form.js'
import { Time } from '../ui/format.js'
import { Card } from '../ui/page.js'
import { namesOf } from './status.js'

type Rollout = NonNullable<Point['rollout']>

const WEEK_MINUTES = 7 * 24 * 60

export function PercentField({ percent }: { percent: number }): ReactNode {
  return (
    <TextField
      label="Percentage of visitors"
      hint="Each visitor stays on one side."
      name="percent"
      type="number"
      min={0}
      max={100}
      defaultValue={percent}
      required
    />
  )
}

interface SideProps {
  point: Point
  side: 'stable' | 'rollout'
  percent: number
  plugins: ActivePlugin[]
  since: string
}

function Side({ point, side, percent, plugins, since }: SideProps): ReactNode {
  const { tenant } = useTenant()
  const minutes = Math.min(Math.max(1, Math.ceil((Date.now() - Date.parse(since)) / 60_000) + 1), WEEK_MINUTES)
  const query = { point: point.id, side, minutes }
  const stats = useApi('GET /tenants/{tenant}/stats', { tenant, query }, { live: true, smooth: true })
  return (
    <div className="side stack tight">
      <h3>
        {side === 'stable' ? 'Stable' : 'New'}: {percent}% of visitors
      </h3>
      <p className="muted">{namesOf(point, plugins)}</p>
      {plugins.length ? (
        <Loaded query={stats}>{({ total }) => <Figures {...total} />}</Loaded>
      ) : (
        <p className="muted small">Only plugins are measured.</p>
      )}
    </div>
  )
}

function Controls({ point, rollout }: { point: Point; rollout: Rollout }): ReactNode {
  const { tenant } = useTenant()
  const { revision } = point
  const input = { tenant, point: point.id, body: { revision } }
  const adjust = (value: Values): Promise<unknown> =>
    change('PATCH /tenants/{tenant}/points/{point}/rollout', {
      ...input,
      body: { revision, percent: Number(value('percent')) },
    })
  return (
    <div className="row">
      <DialogButton
        label="Give to everyone"
        variant="primary"
        title="Finish the rollout?"
        submit="Make it live for everyone"
        done="It is live for everyone."
        onSubmit={() => change('POST /tenants/{tenant}/points/{point}/rollout/promote', input)}
      >
        <p>
          All visitors get this from their next request: {namesOf(point, rollout.plugins)}. You can still roll back.
        </p>
      </DialogButton>
      <DialogButton
        label="Change percentage"
        title="Change the percentage"
        submit="Save percentage"
        done="The percentage is changed."
        onSubmit={adjust}
      >
        <PercentField percent={rollout.percent} />
      </DialogButton>
      <ActionButton
        done="The rollout is stopped. Everyone gets the stable side."
        action={() => change('DELETE /tenants/{tenant}/points/{point}/rollout', input)}
      >
        Stop the rollout
      </ActionButton>
    </div>
  )
}

export function RolloutCard({ point, rollout }: { point: Point; rollout: Rollout }): ReactNode {
  const { can } = useTenant()
  const { percent, plugins, startedAt } = rollout
  const lead = (
    <>
      Started <Time at={startedAt} />. If the new side keeps failing, everyone returns to the stable one.
    </>
  )
  return (
    <Card title="Rollout" lead={lead}>
      <div className="share" aria-hidden="true">
        <div style={{ width: `${percent}%` }} />
      </div>
      <div className="columns">
        <Side point={point} side="rollout" percent={percent} plugins={plugins} since={startedAt} />
        <Side point={point} side="stable" percent={100 - percent} plugins={point.plugins} since={startedAt} />
      </div>
      {can('release') && <Controls point={point} rollout={rollout} />}
    </Card>
  )
}
