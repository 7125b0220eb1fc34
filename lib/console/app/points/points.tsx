import type { ReactNode } from 'react'
import { Link } from 'wouter'
import type { Point } from '../../../api/schemas/points.js'
import { useAll } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { OfferedCard } from '../shared/offered.js'
import { SiteButton } from '../ui/button.js'
import { Badge, Empty } from '../ui/feedback.js'
import { Icon } from '../ui/icon.js'
import { Card, Page } from '../ui/page.js'
import { Paged } from '../ui/paged.js'
import { KINDS } from './kinds.js'
import { HealthBadge, namesOf, runningAt } from './status.js'

function PointRow({ point }: { point: Point }): ReactNode {
  const { to } = useTenant()
  const { id, title, kind, route, description, plugins, rollout, schedules } = point
  return (
    <li className="point-row">
      <span className="point-mark" data-tone={plugins.length ? 'info' : 'neutral'}>
        <Icon name={kind} />
      </span>
      <div>
        <Link className="name-link" href={to(`/points/${id}`)}>
          {title ?? id}
        </Link>{' '}
        {route && <code className="muted">{route}</code>}
        <p className="muted small">{description}</p>
      </div>
      <p className={plugins.length ? undefined : 'muted'}>{namesOf(point, plugins)}</p>
      <div className="row">
        {plugins.some(({ heldBack }) => heldBack) && <Badge tone="warn">Needs approval</Badge>}
        {rollout && <Badge tone="info">Rollout {rollout.percent}%</Badge>}
        {schedules.length > 0 && <Badge tone="info">Scheduled</Badge>}
        {point.off ? <Badge tone="warn">Switched off</Badge> : <HealthBadge plugins={runningAt(point)} />}
      </div>
    </li>
  )
}

function Groups({ points }: { points: Point[] }): ReactNode {
  return Object.entries(KINDS).map(([kind, { many, about }]) => {
    const group = points.filter((point) => point.kind === kind)
    return (
      group.length > 0 && (
        <Card key={kind} title={many} lead={about}>
          <ul className="point-rows">
            {group.map((point) => (
              <PointRow key={point.id} point={point} />
            ))}
          </ul>
        </Card>
      )
    )
  })
}

export function PointsScreen(): ReactNode {
  const { tenant, details } = useTenant()
  const { data: all } = useAll('GET /tenants/{tenant}/points', { tenant })
  const isNew = all?.every(({ revision }) => revision === 0)
  const empty = (
    <Empty icon="page" title="This site has no points yet">
      The host's developers declare which pages and places plugins may change.
    </Empty>
  )
  return (
    <Page
      title="Points"
      lead="The parts of your site that plugins can change, and what visitors get there now."
      actions={<SiteButton href={details.url}>Open the site</SiteButton>}
    >
      {isNew && <OfferedCard pageSize={5} />}
      <Paged
        route="GET /tenants/{tenant}/points"
        input={{ tenant }}
        search="Search points"
        empty={empty}
        pageSize={50}
        live
      >
        {(points) => <Groups points={points} />}
      </Paged>
    </Page>
  )
}
