import { connectToSite, type OnlineOptions } from '../author/connection.js'
import type { Report } from '../terminal.js'
import { parseShared } from './words.js'

export async function run(plugin: string, options: OnlineOptions): Promise<Report> {
  const { api } = connectToSite(options)
  const { name, version } = parseShared(plugin)
  if (version) await api('DELETE /shared/plugins/{name}/versions/{version}', { name, version })
  else await api('DELETE /shared/plugins/{name}', { name })
  return { json: { name, version: version ?? null }, lines: [`Deleted ${version ? `${name}@${version}` : name}.`] }
}
