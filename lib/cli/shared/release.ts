import { connectToSite, type OnlineOptions } from '../author/connection.js'
import type { Report } from '../terminal.js'
import { parsePercent, parseShared, pluginReport } from './words.js'

export async function run(
  plugin: string,
  options: OnlineOptions & { percent?: string; notes?: string },
): Promise<Report> {
  const { name, version = 'latest' } = parseShared(plugin)
  const body = { percent: parsePercent(options.percent), notes: options.notes }
  return pluginReport(
    await connectToSite(options).api('PUT /shared/plugins/{name}/versions/{version}/release', { name, version, body }),
  )
}
