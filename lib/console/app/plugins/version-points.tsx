import type { ReactNode } from 'react'
import { Link } from 'wouter'
import type { Version } from '../../../api/schemas/plugins.js'
import { useApi } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { KINDS } from '../points/kinds.js'
import { Badge } from '../ui/feedback.js'
import { NextSteps } from './next-steps.js'

/** The points that a version extends, and whether it is live at each. */
export function VersionPoints({ version }: { version: Version }): ReactNode {
  const { tenant, to } = useTenant()
  const { data: plugin } = useApi('GET /tenants/{tenant}/plugins/{name}', { tenant, name: version.name })
  const isLive = (point: string): boolean | undefined =>
    plugin?.live.some((live) => live.point === point && live.version === version.version)
  return (
    <ul className="divided">
      {Object.entries(version.manifest.points).map(([point, { kind, when }]) => (
        <li key={point} className="row apart">
          <div>
            <Link className="name-link" href={to(`/points/${point}`)}>
              {point}
            </Link>{' '}
            <span className="muted">{KINDS[kind].one.toLowerCase()}</span>
            {when && (
              <p className="muted small">
                Only when <code>{JSON.stringify(when)}</code>
              </p>
            )}
          </div>
          {isLive(point) ? <Badge tone="good">Live</Badge> : <NextSteps version={version} point={point} />}
        </li>
      ))}
    </ul>
  )
}
