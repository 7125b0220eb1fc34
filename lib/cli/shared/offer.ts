import { connectToSite, type OnlineOptions } from '../author/connection.js'
import { usageError } from '../failure.js'
import type { Report } from '../terminal.js'
import { parseShared, parseSlugs, pluginReport } from './words.js'

type Options = OnlineOptions & { all?: boolean; none?: boolean; tenants?: string[]; copyable?: boolean }

export async function run(plugin: string, options: Options): Promise<Report> {
  const { all, none, tenants, copyable } = options
  const chosen = none ? [] : tenants && parseSlugs(tenants)
  const offer = all ? 'all' : chosen
  if (!offer && copyable === undefined) throw usageError('Give --all, --tenants, --none, --copyable or --no-copyable.')
  const { name } = parseShared(plugin)
  return pluginReport(
    await connectToSite(options).api('PATCH /shared/plugins/{name}', { name, body: { offer, copyable } }),
  )
}
