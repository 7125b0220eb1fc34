import type { RankedVersion } from '../../api/schemas/overview.js'
import { connectToSite, type OnlineOptions } from '../author/connection.js'
import { count, type Report, table } from '../terminal.js'
import { FIGURE_HEADER, figureCells, versionText } from './figures.js'

function ranking(title: string, versions: RankedVersion[]): string[] {
  const rows = versions.map((each) => [versionText(each), each.tenant ?? '(all)', ...figureCells(each)])
  return rows.length ? ['', ...table([title, 'TENANT', ...FIGURE_HEADER], rows)] : []
}

export async function run(options: OnlineOptions): Promise<Report> {
  const summary = await connectToSite(options).api('GET /activations/summary')
  const states = Object.entries(summary.counts).map(([state, number]) => `${number} ${state}`)
  const points = summary.points.map(({ id, kind, tenants, counts, off }) => [
    off ? `${id} (off)` : id,
    kind,
    ...[tenants, counts.failing, counts.suspended, counts.off].map(String),
  ])
  return {
    json: summary,
    lines: [
      `The plugins of ${count(summary.tenants, 'tenant')}: ${states.join(', ')}.`,
      '',
      ...table(['POINT', 'KIND', 'TENANTS', 'FAILING', 'SUSPENDED', 'OFF'], points),
      ...ranking('SLOWEST', summary.slowest),
      ...ranking('BUSIEST', summary.busiest),
    ],
  }
}
