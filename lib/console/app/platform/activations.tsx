import { type ReactNode, useState } from 'react'
import { Link, useSearchParams } from 'wouter'
import type { Activation, ActivationQuery, Summary } from '../../../api/schemas/overview.js'
import { readAll } from '../data/api.js'
import { ActionButton, Button } from '../ui/button.js'
import { Badge, Empty } from '../ui/feedback.js'
import { type Option, SelectField } from '../ui/fields.js'
import { count, milliseconds, plural } from '../ui/format.js'
import { Card } from '../ui/page.js'
import { Paged } from '../ui/paged.js'
import { setParam } from '../ui/search.js'
import { type Column, Detailed, Table } from '../ui/table.js'
import { SelectionActions } from './selection.js'
import { ALL_STATES, STATES } from './states.js'

const FILTERS = ['tenant', 'plugin', 'shared', 'point', 'state', 'sort'] as const

const SORTS: Option[] = [
  ['state', 'Worst state first'],
  ['tenant', 'Tenant'],
  ['point', 'Point'],
  ['plugin', 'Plugin'],
  ['requests', 'Busiest first'],
  ['p95', 'Slowest first'],
  ['failures', 'Most failures first'],
]

const keyOf = ({ tenant, point, plugin, shared, side }: Activation): string =>
  [tenant, point, plugin, shared, side].join()

const COLUMNS: Column<Activation>[] = [
  {
    label: 'Point',
    cell: ({ tenant, point, side }) => (
      <Detailed detail={side === 'rollout' && 'In a rollout'}>
        <Link href={`/tenants/${tenant}/points/${point}`}>{point}</Link>
      </Detailed>
    ),
  },
  {
    label: 'Plugin',
    cell: ({ plugin, version, shared }) => (
      <Detailed detail={shared && 'Shared'}>
        {plugin} <span className="muted">v{version}</span>
      </Detailed>
    ),
  },
  {
    label: 'State',
    cell: ({ state, reason }) => (
      <Detailed detail={reason && <span className="clamped">{reason}</span>}>
        <Badge tone={STATES[state].tone}>{STATES[state].label}</Badge>
      </Detailed>
    ),
  },
  { label: 'Requests', kind: 'number', cell: ({ requests }) => count(requests) },
  { label: 'Failures', kind: 'number', cell: ({ failures }) => count(failures) },
  { label: 'p95', kind: 'number', cell: ({ p95 }) => milliseconds(p95) },
]

function Filters({ query, points }: { query: ActivationQuery; points: Summary['points'] }): ReactNode {
  const select = (label: string, name: (typeof FILTERS)[number], options: Option[]): ReactNode => (
    <SelectField
      label={label}
      value={query[name] ?? ''}
      options={options}
      onChange={(event) => setParam(name, event.target.value)}
    />
  )
  return (
    <>
      {select('Point', 'point', [['', 'All points'], ...points.map(({ id }): Option => [id, id])])}
      {select('State', 'state', [
        ['', 'All states'],
        ['failing,suspended', 'Failing or suspended'],
        ...ALL_STATES.map((state): Option => [state, STATES[state].label]),
      ])}
      {select('Sort by', 'sort', SORTS)}
    </>
  )
}

/** Its filters are in the address, so that the rest of the overview can link to them. */
export function ActivationsCard({ points }: Pick<Summary, 'points'>): ReactNode {
  const [params] = useSearchParams()
  const given = FILTERS.flatMap((name) => (params.get(name) ? [[name, params.get(name)]] : []))
  const query: ActivationQuery = { sort: 'state', ...Object.fromEntries(given) }
  const q = params.get('q') || undefined

  // Changing a filter or the search clears the selection, so that no action reaches rows that are hidden.
  const question = JSON.stringify({ ...query, q, sort: undefined })
  const [selection, setSelection] = useState({ question, rows: new Map<string, Activation>() })
  if (selection.question !== question) setSelection({ question, rows: new Map() })
  const selected = [...selection.rows.values()]
  const choose = (rows: Activation[]): void =>
    setSelection({ question, rows: new Map(rows.map((row) => [keyOf(row), row])) })
  const toggle = (row: Activation, isOn: boolean): void =>
    choose(isOn ? [...selected, row] : selected.filter((each) => keyOf(each) !== keyOf(row)))
  // Read the pages in order of tenant, because an order by state or figures can shift between two pages.
  const chooseAll = async (): Promise<void> =>
    choose(await readAll('GET /activations', { query: { ...query, q, sort: 'tenant' } }))

  const tenantColumn: Column<Activation> = {
    label: 'Tenant',
    cell: (row) => (
      <div className="check">
        <input
          type="checkbox"
          aria-label={`Select ${row.plugin} at ${row.point} of ${row.tenant}`}
          checked={selection.rows.has(keyOf(row))}
          onChange={(event) => toggle(row, event.target.checked)}
        />
        <Link className="name-link" href={`/tenants/${row.tenant}/points`}>
          {row.tenantName}
        </Link>
        <p className="muted small">{row.tenantSuspended ? `${row.tenant}, suspended` : row.tenant}</p>
      </div>
    ),
  }
  const narrowedTo = (['tenant', 'plugin'] as const).map(
    (name) =>
      query[name] && (
        <Button
          key={name}
          icon="close"
          aria-label={`Show more than the ${name} ${query[name]}`}
          onClick={() => {
            setParam(name, '')
            setParam('shared', '')
          }}
        >
          Only {query[name]}
        </Button>
      ),
  )
  const empty = (
    <Empty icon="code" title="No active plugin matches">
      {given.length ? 'Choose other filters.' : 'Every tenant has the original at every point.'}
    </Empty>
  )
  return (
    <Card title="Active plugins" lead="Who overrides which point with what." actions={narrowedTo}>
      <Paged
        route="GET /activations"
        input={{ query }}
        search="Search tenants and plugins"
        filters={<Filters query={query} points={points} />}
        empty={empty}
        live
      >
        {(rows, { total }) => (
          <>
            <div className="row">
              <span role="status">{plural(total, 'plugin')}</span>
              <ActionButton variant="quiet" action={chooseAll}>
                Select all
              </ActionButton>
            </div>
            <Table label="Active plugins" columns={[tenantColumn, ...COLUMNS]} rows={rows} rowKey={keyOf} />
          </>
        )}
      </Paged>
      {selected.length > 0 && (
        <div className="selection-bar row apart">
          <strong>{count(selected.length)} selected</strong>
          <div className="row">
            <SelectionActions selected={selected} />
            <Button variant="quiet" onClick={() => choose([])}>
              Select none
            </Button>
          </div>
        </div>
      )}
    </Card>
  )
}
