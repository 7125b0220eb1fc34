import { type ReactNode, useState } from 'react'
import { Link } from 'wouter'
import type { Plugin } from '../../../api/schemas/plugins.js'
import { useTenant } from '../data/tenant.js'
import { Button, LinkButton } from '../ui/button.js'
import { Badge } from '../ui/feedback.js'
import { Time } from '../ui/format.js'
import { Card } from '../ui/page.js'

const AT_A_TIME = 10

export function VersionsCard({
  plugin: { name, versions, live },
  shown,
}: {
  plugin: Plugin
  shown: number
}): ReactNode {
  const { to } = useTenant()
  const [listed, setListed] = useState(AT_A_TIME)
  const compare = versions.length > 1 && (
    <LinkButton variant="quiet" href={to(`/plugins/${name}/diff`, { to: shown })}>
      Compare
    </LinkButton>
  )
  return (
    <Card title="Versions" actions={compare}>
      <ol className="versions">
        {versions.slice(0, listed).map(({ version, createdAt, createdBy }) => (
          <li key={version}>
            <Link href={to(`/plugins/${name}`, { version })} aria-current={version === shown || undefined}>
              <span className="row apart">
                <strong>Version {version}</strong>
                {live.some((use) => use.version === version) && <Badge tone="good">Live</Badge>}
              </span>
              <span className="muted small">
                <Time at={createdAt} /> by {createdBy}
              </span>
            </Link>
          </li>
        ))}
      </ol>
      {versions.length > listed && <Button onClick={() => setListed(listed * 2)}>Show older versions</Button>}
    </Card>
  )
}
