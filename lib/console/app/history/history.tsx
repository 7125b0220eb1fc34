import { type ReactNode, useState } from 'react'
import { useParams } from 'wouter'
import type { State } from '../../../api/schemas/history.js'
import type { Point } from '../../../api/schemas/points.js'
import { change, useAll, useApi } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { Collisions } from '../editing/timing.js'
import { Changes, Differences } from '../points/changes.js'
import { namesOf } from '../points/status.js'
import { PointPreview } from '../preview/point-preview.js'
import { LoadedScreen } from '../shell/dead-ends.js'
import { Button } from '../ui/button.js'
import { DialogButton } from '../ui/dialog.js'
import { Badge, Loaded } from '../ui/feedback.js'
import { dateTime } from '../ui/format.js'
import { Page } from '../ui/page.js'

interface StateProps {
  point: Point
  state: State
}

function titleOf({ madeAt, plugins, changes }: State): string {
  if (madeAt) return dateTime(madeAt, { dateStyle: 'medium', timeStyle: 'medium' })
  return changes || plugins.length ? 'At an unknown time' : 'At the start'
}

function RestoreButton({ point, state, onRestored }: StateProps & { onRestored(): void }): ReactNode {
  const { tenant } = useTenant()
  const input = { tenant, point: point.id, state: state.revision, body: { revision: point.revision } }
  return (
    <DialogButton
      label="Restore"
      about={titleOf(state)}
      icon="undo"
      title="Restore this state?"
      submit="Make it live"
      done="The earlier state is live again."
      onSubmit={() => change('POST /tenants/{tenant}/points/{point}/history/{state}/restore', input).then(onRestored)}
    >
      <section className="review stack tight" aria-label="What will change">
        <h3>What will change</h3>
        <Differences point={point} before={point.plugins} after={state.plugins} />
      </section>
      {state.plugins.some(({ secrets }) => secrets.length > 0) && (
        <p>Its secret settings come back as they were then.</p>
      )}
      <p className="muted">What is live now stays in the history.</p>
      <Collisions point={point} timing="now" />
    </DialogButton>
  )
}

function States({ point, states }: { point: Point; states: State[] }): ReactNode {
  const { can } = useTenant()
  const [picked, setPicked] = useState<number>()
  const shown = states.find(({ revision }) => revision === picked) ?? states[0]
  const previewed = shown?.plugins.map(({ name, shared, version, settings }) => ({ name, shared, version, settings }))
  return (
    <div className="studio-panes">
      <ol className="studio-side card states" aria-label="States">
        {states.map((state) => (
          <li key={state.revision} className="stack tight" aria-current={state === shown}>
            <div className="row apart">
              <h2>{titleOf(state)}</h2>
              {state.live && <Badge tone="good">Live</Badge>}
            </div>
            {state.madeBy && <p className="muted small">By {state.madeBy}</p>}
            <Changes changes={state.changes ?? []} none={namesOf(point, state.plugins)} />
            <div className="row">
              <Button
                icon="eye"
                aria-label={`Preview ${titleOf(state)}`}
                aria-pressed={state === shown}
                onClick={() => setPicked(state.revision)}
              >
                Preview
              </Button>
              {can('release') && !state.live && (
                <RestoreButton {...{ point, state }} onRestored={() => setPicked(undefined)} />
              )}
            </div>
          </li>
        ))}
      </ol>
      <PointPreview point={point} plugins={previewed} />
    </div>
  )
}

export function HistoryScreen(): ReactNode {
  const { tenant, to } = useTenant()
  const input = { tenant, point: useParams<{ point: string }>().point }
  const states = useAll('GET /tenants/{tenant}/points/{point}/history', input, { fresh: true })
  return (
    <LoadedScreen query={useApi('GET /tenants/{tenant}/points/{point}', input, { fresh: true })}>
      {(point) => (
        <div className="studio">
          <Page
            title={`History: ${point.title ?? point.id}`}
            back={[to(`/points/${point.id}`), point.title ?? point.id]}
          >
            <Loaded query={states}>{(loaded) => <States point={point} states={loaded} />}</Loaded>
          </Page>
        </div>
      )}
    </LoadedScreen>
  )
}
