import type { Point } from '../../api/schemas/points.js'
import { type Report, table } from '../terminal.js'
import { allPages, type Connection, connect, type OnlineOptions } from './connection.js'
import { liveText } from './release.js'

interface Listing {
  items: object[]
  header: string[]
  rows: string[][]
}

function remarks({ plugins, rollout }: Point): string[] {
  return [
    ...plugins.flatMap(({ name, health }) => (health.state === 'healthy' ? [] : `${name} is ${health.state}`)),
    ...plugins.flatMap(({ name, heldBack }) => (heldBack ? `${name}@${heldBack.version} is held back` : [])),
    ...(rollout ? [`a rollout is at ${rollout.percent}%`] : []),
  ]
}

const LISTS = {
  async plugins({ api, tenant }: Connection): Promise<Listing> {
    const items = await allPages((query) => api('GET /tenants/{tenant}/plugins', { tenant, query }))
    const rows = items.map(({ name, latest, live }) => [
      name,
      String(latest.version),
      live.map(({ point, version }) => `${point}@${version}`).join(', ') || '-',
      latest.manifest.description,
    ])
    return { items, header: ['PLUGIN', 'NEWEST', 'LIVE', 'DESCRIPTION'], rows }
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
    lines: rows.length ? table(header, rows) : [`${connection.tenant} has no ${what}.`],
  }
}
