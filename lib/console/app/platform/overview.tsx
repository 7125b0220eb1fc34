import type { ReactNode } from 'react'
import { Link } from 'wouter'
import type { RankedVersion, Summary } from '../../../api/schemas/overview.js'
import type { ListedSwitch } from '../../../api/schemas/switches.js'
import { splitKey } from '../../../common/plugin-key.js'
import { useApi } from '../data/api.js'
import { KINDS } from '../points/kinds.js'
import { Badge, Loaded } from '../ui/feedback.js'
import { count, milliseconds, Time } from '../ui/format.js'
import { Card, Page } from '../ui/page.js'
import { PagedTable } from '../ui/paged.js'
import { type Column, Detailed, Table } from '../ui/table.js'
import { ActivationsCard } from './activations.js'
import { SwitchOffButton, SwitchOnButton } from './off.js'
import { ALL_STATES, STATES, StateBadges } from './states.js'

const overviewOf = (filters: Record<string, string>): string => `/overview?${new URLSearchParams(filters)}`

function Totals({ tenants, counts }: Summary): ReactNode {
  return (
    <dl className="figures">
      <div>
        <dt>Tenants with plugins</dt>
        <dd>{count(tenants)}</dd>
      </div>
      {ALL_STATES.map((state) => (
        <div key={state} data-tone={counts[state] && state !== 'off' ? STATES[state].tone : undefined}>
          <dt>{STATES[state].label}</dt>
          <dd>
            <Link
              href={overviewOf({ state })}
              aria-label={`Show the ${count(counts[state])} ${STATES[state].label.toLowerCase()}`}
            >
              {count(counts[state])}
            </Link>
          </dd>
        </div>
      ))}
    </dl>
  )
}

const VERSION_COLUMN: Column<RankedVersion> = {
  label: 'Plugin',
  cell: ({ plugin, version, shared, tenant }) => (
    <>
      <Link className="name-link" href={overviewOf({ plugin, shared: String(shared), ...(tenant && { tenant }) })}>
        {plugin} v{version}
      </Link>{' '}
      <span className="muted">{tenant ?? 'shared'}</span>
    </>
  ),
}

function Ranking({
  title,
  rows,
  figure,
}: {
  title: string
  rows: RankedVersion[]
  figure: Column<RankedVersion>
}): ReactNode {
  const rowKey = ({ tenant, plugin, version }: RankedVersion): string => `${tenant} ${plugin} ${version}`
  return (
    <Card title={title}>
      {rows.length ? (
        <Table label={title} columns={[VERSION_COLUMN, figure]} rows={rows} rowKey={rowKey} />
      ) : (
        <p className="muted">No plugin has run in the last 15 minutes.</p>
      )}
    </Card>
  )
}

const POINT_COLUMNS: Column<Summary['points'][number]>[] = [
  {
    label: 'Point',
    cell: ({ id, kind }) => (
      <>
        <Link className="name-link" href={overviewOf({ point: id })}>
          {id}
        </Link>{' '}
        <span className="muted">{KINDS[kind].one}</span>
      </>
    ),
  },
  {
    label: 'Plugins',
    cell: ({ counts, off }) => (off ? <Badge>Switched off</Badge> : <StateBadges counts={counts} />),
  },
  { label: 'Tenants', kind: 'number', cell: ({ tenants }) => count(tenants) },
  {
    label: 'Switch',
    kind: 'actions',
    cell: ({ id, off }) => !off && <SwitchOffButton quiet target={{ kind: 'point', name: id }} />,
  },
]

const SWITCH_KINDS = { point: 'Point', shared: 'Shared plugin', plugin: 'Plugin' }

const SWITCH_COLUMNS: Column<ListedSwitch>[] = [
  {
    label: 'What',
    cell: ({ kind, name, tenant }) => (
      <Detailed detail={`${SWITCH_KINDS[splitKey(name).shared ? 'shared' : kind]}, for ${tenant ?? 'every tenant'}`}>
        <strong>{splitKey(name).name}</strong>
      </Detailed>
    ),
  },
  { label: 'Reason', cell: ({ reason }) => reason },
  {
    label: 'By',
    cell: ({ createdBy, createdAt }) => <Detailed detail={<Time at={createdAt} />}>{createdBy}</Detailed>,
  },
  { label: 'Switch', kind: 'actions', cell: (target) => <SwitchOnButton quiet target={target} /> },
]

function SwitchesCard(): ReactNode {
  const { data } = useApi('GET /switches', { query: { limit: 1 } }, { live: true })
  if (!data?.items.length) return null
  return (
    <Card title="Switched off">
      <PagedTable
        label="Switched off"
        route="GET /switches"
        input={{}}
        columns={SWITCH_COLUMNS}
        rowKey={({ tenant, kind, name }) => `${tenant} ${kind} ${name}`}
        empty={null}
        pageSize={5}
        live
      />
    </Card>
  )
}

export function OverviewScreen(): ReactNode {
  return (
    <Page title="Overview" lead="The plugins of all tenants. Figures are of the last 15 minutes.">
      <Loaded query={useApi('GET /activations/summary', {}, { live: true })}>
        {(summary) => (
          <>
            <Card>
              <Totals {...summary} />
            </Card>
            <SwitchesCard />
            <ActivationsCard points={summary.points} />
            <div className="columns">
              <Ranking
                title="Slowest"
                rows={summary.slowest}
                figure={{ label: 'p95', kind: 'number', cell: ({ p95 }) => milliseconds(p95) }}
              />
              <Ranking
                title="Busiest"
                rows={summary.busiest}
                figure={{ label: 'Requests', kind: 'number', cell: ({ requests }) => count(requests) }}
              />
            </div>
            <Card title="Points" lead="A point that is switched off runs no tenant's plugin.">
              <Table label="Points" columns={POINT_COLUMNS} rows={summary.points} rowKey={({ id }) => id} />
            </Card>
          </>
        )}
      </Loaded>
    </Page>
  )
}
