import type { ReactNode } from 'react'
import type { Point } from '../../../api/schemas/points.js'
import { change } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { DialogButton } from '../ui/dialog.js'
import { dateTime, Time } from '../ui/format.js'
import { Card } from '../ui/page.js'
import { Differences } from './changes.js'
import { namesOf } from './status.js'

export function SchedulesCard({ point }: { point: Point }): ReactNode {
  const { tenant, can } = useTenant()
  return (
    <Card title="Scheduled">
      <ul className="divided">
        {point.schedules.map(({ id, at, plugins, createdBy }) => (
          <li key={id} className="row apart">
            <div className="stack tight">
              <strong>{namesOf(point, plugins)}</strong>
              <p className="muted small">
                Goes live <Time at={at} />, on {dateTime(at)}. Set by {createdBy}.
              </p>
              <Differences point={point} before={point.plugins} after={plugins} />
            </div>
            {can('release') && (
              <DialogButton
                label="Call off"
                about={`the change of ${dateTime(at)}`}
                variant="quiet"
                title="Call off this change?"
                submit="Call it off"
                danger
                done="The change is called off."
                onSubmit={() =>
                  change('DELETE /tenants/{tenant}/points/{point}/schedules/{id}', { tenant, point: point.id, id })
                }
              >
                <p>What is live now stays live.</p>
              </DialogButton>
            )}
          </li>
        ))}
      </ul>
    </Card>
  )
}
