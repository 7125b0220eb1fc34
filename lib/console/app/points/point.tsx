import type { ReactNode } from 'react'
import { Link, useParams } from 'wouter'
import type { Plugin } from '../../../api/schemas/plugins.js'
import type { Point } from '../../../api/schemas/points.js'
import { pluginKey } from '../../../common/plugin-key.js'
import { change, useApi } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { NewPluginButton } from '../plugins/new-plugin.js'
import { NextSteps } from '../plugins/next-steps.js'
import { OfferedCard } from '../shared/offered.js'
import { LoadedScreen } from '../shell/dead-ends.js'
import { ActionButton, LinkButton, SiteButton } from '../ui/button.js'
import { Badge, Empty } from '../ui/feedback.js'
import { Card, Page } from '../ui/page.js'
import { Paged } from '../ui/paged.js'
import { AboutPoint } from './about.js'
import { Differences } from './changes.js'
import { HeldBackNotice } from './held-back.js'
import { KINDS } from './kinds.js'
import { RolloutCard } from './rollout.js'
import { SchedulesCard } from './schedules.js'
import { HealthNotice, namesOf, OffNotices, runningAt } from './status.js'
import { Summary } from './summary.js'

function LiveCard({ point }: { point: Point }): ReactNode {
  const { tenant, can, to } = useTenant()
  const { id, revision, plugins, previous } = point
  const rollBack = (): Promise<unknown> =>
    change('POST /tenants/{tenant}/points/{point}/rollback', { tenant, point: id, body: { revision } })
  const actions = (
    <>
      {revision > 0 && (
        <LinkButton icon="clock" href={to(`/points/${id}/history`)}>
          History
        </LinkButton>
      )}
      {can('release') && (
        <LinkButton variant="primary" href={to(`/points/${id}/change`)}>
          Change
        </LinkButton>
      )}
    </>
  )
  return (
    <Card title="Live now" actions={actions}>
      <Summary point={point} plugins={plugins} />
      {previous && !point.rollout && (
        <div className="card-footer row apart">
          <p className="muted">Before: {namesOf(point, previous)}</p>
          {can('release') && (
            <ActionButton icon="undo" action={rollBack} done={`Rolled back. Live now: ${namesOf(point, previous)}.`}>
              Roll back
            </ActionButton>
          )}
        </div>
      )}
      {previous && !point.rollout && (
        <div className="stack tight small">
          <h3 className="muted">What a rollback changes</h3>
          <Differences point={point} before={plugins} after={previous} />
        </div>
      )}
    </Card>
  )
}

function Candidate({ point, plugin: { name, latest } }: { point: Point; plugin: Plugin }): ReactNode {
  const { to } = useTenant()
  const isLive = runningAt(point).some((live) => pluginKey(live) === name && live.version === latest.version)
  return (
    <li className="row apart">
      <div>
        <Link className="name-link" href={to(`/plugins/${name}`)}>
          {name}
        </Link>{' '}
        <span className="muted">v{latest.version}</span>
        <p className="muted small">{latest.manifest.description}</p>
      </div>
      {isLive ? <Badge tone="good">Live</Badge> : <NextSteps version={latest} point={point.id} />}
    </li>
  )
}

function CandidatesCard({ point }: { point: Point }): ReactNode {
  const { tenant, to } = useTenant()
  const empty = (
    <Empty
      icon="code"
      title="You have no plugin of your own for this point yet"
      actions={
        <LinkButton icon="upload" href={to('/plugins')}>
          Upload a file
        </LinkButton>
      }
    >
      Upload one that you were given, or write one here from a template that already works.
    </Empty>
  )
  return (
    <Card title="Plugins for this point" actions={<NewPluginButton point={point.id} />}>
      <Paged
        route="GET /tenants/{tenant}/plugins"
        input={{ tenant, query: { point: point.id } }}
        empty={empty}
        pageSize={10}
      >
        {(plugins) => (
          <ul className="divided">
            {plugins.map((plugin) => (
              <Candidate key={plugin.name} point={point} plugin={plugin} />
            ))}
          </ul>
        )}
      </Paged>
    </Card>
  )
}

export function PointScreen(): ReactNode {
  const { tenant, details, to } = useTenant()
  const { point: id } = useParams<{ point: string }>()
  return (
    <LoadedScreen query={useApi('GET /tenants/{tenant}/points/{point}', { tenant, point: id }, { live: true })}>
      {(point) => (
        <Page
          title={point.title ?? point.id}
          badge={<Badge>{KINDS[point.kind].one}</Badge>}
          lead={point.description}
          back={[to('/points'), 'Points']}
          actions={point.samplePath && <SiteButton href={details.url + point.samplePath}>Open the page</SiteButton>}
        >
          <OffNotices point={point} />
          {runningAt(point).map((plugin) => (
            <HealthNotice key={`${pluginKey(plugin)} ${plugin.version}`} point={point} plugin={plugin} />
          ))}
          {point.plugins.map(
            (plugin) =>
              plugin.heldBack && (
                <HeldBackNotice key={pluginKey(plugin)} point={point} plugin={plugin} {...plugin.heldBack} />
              ),
          )}
          <div className="with-aside">
            <div className="stack loose">
              <LiveCard point={point} />
              {point.rollout && <RolloutCard point={point} rollout={point.rollout} />}
              {point.schedules.length > 0 && <SchedulesCard point={point} />}
              <OfferedCard point={point.id} />
              <CandidatesCard point={point} />
            </div>
            <AboutPoint point={point} />
          </div>
        </Page>
      )}
    </LoadedScreen>
  )
}
