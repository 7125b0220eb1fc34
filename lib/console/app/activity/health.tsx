import { type ReactNode, useState } from 'react'
import type { Stats } from '../../../api/schemas/activity.js'
import { pluginKey } from '../../../common/plugin-key.js'
import { useAll, useApi } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { HealthNotice, runningAt } from '../points/status.js'
import { Empty, Loaded } from '../ui/feedback.js'
import { type Option, SelectField } from '../ui/fields.js'
import { count, dateTime, milliseconds } from '../ui/format.js'
import { Card, Page } from '../ui/page.js'
import { type Column, Table } from '../ui/table.js'
import { Chart } from './chart.js'
import { Figures } from './figures.js'
import { PluginFilters, useFilters } from './filters.js'

const PERIODS: Option[] = [
  [60, 'Last hour'],
  [6 * 60, 'Last 6 hours'],
  [24 * 60, 'Last 24 hours'],
  [7 * 24 * 60, 'Last 7 days'],
]

const COLUMNS: Column<Stats['series'][number]>[] = [
  { label: 'From', cell: ({ at }) => dateTime(at) },
  { label: 'Requests', kind: 'number', cell: ({ requests }) => count(requests) },
  { label: 'Failures', kind: 'number', cell: ({ failures }) => count(failures) },
  { label: 'p50', kind: 'number', cell: ({ p50 }) => milliseconds(p50) },
  { label: 'p95', kind: 'number', cell: ({ p95 }) => milliseconds(p95) },
]

function Charts({ stats }: { stats: Stats }): ReactNode {
  if (!stats.total.requests) {
    return (
      <Empty icon="pulse" title="No requests in this period">
        Figures show up a few seconds after a visitor reaches a live plugin.
      </Empty>
    )
  }
  return (
    <div className="stack loose">
      <Figures {...stats.total} />
      <Chart
        title="Requests and failures"
        shapes={['bars']}
        stats={stats}
        show={count}
        measures={[
          { label: 'Requests', field: 'requests', tone: 'info' },
          { label: 'Failures', field: 'failures', tone: 'bad' },
        ]}
      />
      <Chart
        title="Time to answer"
        shapes={['lines', 'dots']}
        stats={stats}
        show={milliseconds}
        measures={[
          { label: 'Slow (p95)', field: 'p95', tone: 'warn' },
          { label: 'Typical (p50)', field: 'p50', tone: 'info' },
        ]}
      />
      <details>
        <summary>Show as a table</summary>
        <Table
          label="Figures over time"
          columns={COLUMNS}
          rows={stats.series.filter(({ requests }) => requests)}
          rowKey={({ at }) => at}
        />
      </details>
    </div>
  )
}

export function HealthScreen(): ReactNode {
  const { tenant } = useTenant()
  const [minutes, setMinutes] = useState(60)
  const query = { ...useFilters(), minutes }
  const stats = useApi('GET /tenants/{tenant}/stats', { tenant, query }, { live: true, smooth: true })
  const { data: points = [] } = useAll('GET /tenants/{tenant}/points', { tenant }, { live: true })
  return (
    <Page
      title="Health"
      lead="How often your plugins run and fail, and how long they take. A version that keeps failing is suspended by itself and tried again later."
    >
      {points.flatMap((point) =>
        runningAt(point).map((plugin) => (
          <HealthNotice key={`${point.id} ${pluginKey(plugin)} ${plugin.version}`} point={point} plugin={plugin} />
        )),
      )}
      <Card>
        <div className="toolbar">
          <SelectField
            label="Period"
            value={minutes}
            options={PERIODS}
            onChange={(event) => setMinutes(Number(event.target.value))}
          />
          <PluginFilters />
        </div>
        <Loaded query={stats}>{(loaded) => <Charts stats={loaded} />}</Loaded>
      </Card>
    </Page>
  )
}
