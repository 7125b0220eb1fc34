import { connectToSite, type OnlineOptions } from '../author/connection.js'
import type { Report } from '../terminal.js'
import { parseShared, pluginReport } from './words.js'

export async function run(plugin: string, options: OnlineOptions & { reason?: string }): Promise<Report> {
  const { name, version = 'latest' } = parseShared(plugin)
  const input = { name, version, body: { reason: options.reason } }
  return pluginReport(
    await connectToSite(options).api('DELETE /shared/plugins/{name}/versions/{version}/release', input),
  )
}
