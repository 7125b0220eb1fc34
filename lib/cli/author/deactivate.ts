import { pluginKey, splitKey } from '../../common/plugin-key.js'
import type { Report } from '../terminal.js'
import { connect } from './connection.js'
import { heldBackNotes, liveReport, type ReleaseOptions, readPoints, release, unchanged } from './release.js'

export async function run(key: string, options: ReleaseOptions): Promise<Report> {
  const connection = connect(options)
  const { name, shared } = splitKey(key)
  const { live } = await connection.api(`GET /tenants/{tenant}/${shared ? 'shared/' : ''}plugins/{name}`, {
    tenant: connection.tenant,
    name,
  })
  if (!live.length) return liveReport([], [`${name} is not live anywhere.`])
  const points = await readPoints(
    connection,
    live.map(({ point }) => point),
    options,
  )
  const plans = points.map((point) => {
    const others = point.plugins.filter((plugin) => pluginKey(plugin) !== key)
    return { point, plugins: others.map(unchanged), notes: heldBackNotes(others) }
  })
  return release(connection, plans)
}
