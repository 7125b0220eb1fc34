import type { Point } from '../../api/schemas/points.js'
import type { OfferedPlugin } from '../../api/schemas/shared.js'
import { pluginKey } from '../../common/plugin-key.js'
import { type Report, table } from '../terminal.js'
import { allPages, type Connection, connect, type OnlineOptions } from './connection.js'
import { liveText } from './release.js'

interface Listing {
  items: object[]
  header: string[]
  rows: string[][]
}

function offRemark(subject: string, off: Point['off']): string[] {
  return off ? [`${subject} is switched off${off.reason ? `: ${off.reason}` : ''}`] : []
}

function remarks({ off, plugins, rollout }: Point): string[] {
  return [
    ...(off ? offRemark('the point', off) : plugins.flatMap((plugin) => offRemark(plugin.name, plugin.off))),
    ...plugins.flatMap(({ name, health }) => (health.state === 'healthy' ? [] : `${name} is ${health.state}`)),
    ...plugins.flatMap(({ name, heldBack }) => (heldBack ? `${name}@${heldBack.version} is held back` : [])),
    ...(rollout ? [`a rollout is at ${rollout.percent}%`] : []),
  ]
}

const PLUGIN_HEADER = ['PLUGIN', 'NEWEST', 'LIVE', 'DESCRIPTION']

function pluginRow({ name, latest, live }: Pick<OfferedPlugin, 'name' | 'latest' | 'live'>, shared: boolean): string[] {
  const points = live.map(({ point, version }) => `${point}@${version}`).join(', ')
  return [pluginKey({ name, shared }), String(latest.version), points || '-', latest.manifest.description]
}

const LISTS = {
  async plugins({ api, tenant }: Connection): Promise<Listing> {
    const items = await allPages((query) => api('GET /tenants/{tenant}/plugins', { tenant, query }))
    return { items, header: PLUGIN_HEADER, rows: items.map((plugin) => pluginRow(plugin, false)) }
  },
  async shared({ api, tenant }: Connection): Promise<Listing> {
    const items = await allPages((query) => api('GET /tenants/{tenant}/shared/plugins', { tenant, query }))
    return { items, header: PLUGIN_HEADER, rows: items.map((plugin) => pluginRow(plugin, true)) }
  },
  async points({ api, tenant }: Connection): Promise<Listing> {
    const items = await allPages((query) => api('GET /tenants/{tenant}/points', { tenant, query }))
    const rows = items.map((point) => [
      point.id,
      point.kind,
      point.route ?? '-',
      [liveText(point), ...remarks(point)].join('; '),
    ])
    return { items, header: ['POINT', 'KIND', 'ROUTE', 'LIVE'], rows }
  },
  async libraries({ api, tenant }: Connection): Promise<Listing> {
    const items = await allPages((query) => api('GET /tenants/{tenant}/libraries', { tenant, query }))
    const rows = items.map(({ name, version, createdAt, createdBy }) => [
      name,
      version,
      createdAt.slice(0, 10),
      createdBy,
    ])
    return { items, header: ['LIBRARY', 'VERSION', 'PUSHED', 'BY'], rows }
  },
}

export async function run(what: keyof typeof LISTS, options: OnlineOptions): Promise<Report> {
  const connection = connect(options)
  const { items, header, rows } = await LISTS[what](connection)
  return {
    json: { [what]: items },
    lines: rows.length
      ? table(header, rows)
      : [`${connection.tenant} has no ${what === 'shared' ? 'shared plugins on offer' : what}.`],
  }
}
