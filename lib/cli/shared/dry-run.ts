import { connectToSite, type OnlineOptions } from '../author/connection.js'
import { EXIT } from '../failure.js'
import { count, type Report, table } from '../terminal.js'
import { parseShared } from './words.js'

export async function run(plugin: string, options: OnlineOptions): Promise<Report> {
  const { name, version = 'latest' } = parseShared(plugin)
  const report = await connectToSite(options).api('POST /shared/plugins/{name}/versions/{version}/dry-run', {
    name,
    version,
  })
  const { ready, untried, unaffected, heldBack, broken } = report
  const all = ready + untried + unaffected + heldBack.length + broken.length
  const summary =
    `${name}@${report.version}, for ${count(all, 'activation')}: ${ready} ready, ${broken.length} would break, ` +
    `${heldBack.length} held back, ${untried} not fully tried, ${unaffected} on another version.`
  const rows = [
    ...broken.map(({ tenant, point, reason }) => [tenant, point, 'would break', reason]),
    ...heldBack.map(({ tenant, point, reason }) => [tenant, point, 'held back', reason]),
  ]
  return {
    json: report,
    lines: [summary, ...(rows.length ? table(['TENANT', 'POINT', 'OUTCOME', 'REASON'], rows) : [])],
    exitCode: broken.length ? EXIT.faults : undefined,
  }
}
