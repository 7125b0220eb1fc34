import type { ReactNode } from 'react'
import type { Stats } from '../../../api/schemas/activity.js'
import type { ActivePlugin, Point } from '../../../api/schemas/points.js'
import { Figures } from '../activity/figures.js'
import { change } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { ActionButton } from '../ui/button.js'
import { DialogButton } from '../ui/dialog.js'
import { Notice } from '../ui/feedback.js'
import { TextField } from '../ui/fields.js'
import type { Values } from '../ui/form.js'
import { dateTime, Time } from '../ui/format.js'
import { Card } from '../ui/page.js'
import { Differences } from './changes.js'
import { namesOf } from './status.js'

type Rollout = NonNullable<Point['rollout']>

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
  name: string
  percent: number
  plugins: ActivePlugin[]
  figures: Stats['total'] | undefined
}

function Side({ point, name, percent, plugins, figures }: SideProps): ReactNode {
  return (
    <div className="side stack tight">
      <h3>
        {name}: {percent}% of visitors
      </h3>
      <p className="muted">{namesOf(point, plugins)}</p>
      {plugins.length ? figures && <Figures {...figures} /> : <p className="muted small">Only plugins are measured.</p>}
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
  const { percent, plugins, startedAt, figures } = rollout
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
        <Side point={point} name="New" percent={percent} plugins={plugins} figures={figures?.rollout} />
        <Side point={point} name="Stable" percent={100 - percent} plugins={point.plugins} figures={figures?.stable} />
      </div>
      <div className="stack tight">
        <h3>How the new side differs</h3>
        <Differences point={point} before={point.plugins} after={plugins} />
      </div>
      {point.schedules[0] && (
        <Notice tone="warn">
          <p>A scheduled change ends this rollout on {dateTime(point.schedules[0].at)}.</p>
        </Notice>
      )}
      {can('release') && <Controls point={point} rollout={rollout} />}
    </Card>
  )
}
