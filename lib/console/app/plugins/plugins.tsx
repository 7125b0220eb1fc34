import type { ReactNode } from 'react'
import { Link } from 'wouter'
import type { Plugin } from '../../../api/schemas/plugins.js'
import { useTenant } from '../data/tenant.js'
import { OfferedCard } from '../shared/offered.js'
import { Badge, Empty } from '../ui/feedback.js'
import { Time } from '../ui/format.js'
import { Card, Page } from '../ui/page.js'
import { PagedTable } from '../ui/paged.js'
import { type Column, Detailed } from '../ui/table.js'
import { NewPluginButton } from './new-plugin.js'
import { Upload } from './upload.js'

function Status({ live }: Plugin): ReactNode {
  const versions = [...new Set(live.map(({ version }) => `v${version}`))]
  return versions.length ? <Badge tone="good">{versions.join(', ')} live</Badge> : <Badge>Not live</Badge>
}

export function PluginsScreen(): ReactNode {
  const { tenant, to } = useTenant()
  const columns: Column<Plugin>[] = [
    {
      label: 'Plugin',
      cell: ({ name, latest }) => (
        <Detailed detail={latest.manifest.description}>
          <Link className="name-link" href={to(`/plugins/${name}`)}>
            {name}
          </Link>
        </Detailed>
      ),
    },
    { label: 'Extends', cell: ({ latest }) => Object.keys(latest.manifest.points).join(', ') },
    {
      label: 'Latest',
      kind: 'short',
      cell: ({ latest }) => <Detailed detail={<Time at={latest.createdAt} />}>Version {latest.version}</Detailed>,
    },
    { label: 'Status', kind: 'short', cell: (plugin) => <Status {...plugin} /> },
  ]
  const empty = (
    <Empty icon="code" title="No plugins of your own yet">
      Drop a file above, or write one from a template that already works. Visitors see nothing of it until an admin
      activates it.
    </Empty>
  )
  return (
    <Page
      title="Plugins"
      lead="A plugin is one file. Each upload is checked, and kept as a numbered version."
      actions={<NewPluginButton variant="primary" />}
    >
      <Upload />
      <Card>
        <PagedTable
          label="Plugins"
          route="GET /tenants/{tenant}/plugins"
          input={{ tenant }}
          search="Search plugins"
          columns={columns}
          rowKey={({ name }) => name}
          empty={empty}
        />
      </Card>
      <OfferedCard />
    </Page>
  )
}
