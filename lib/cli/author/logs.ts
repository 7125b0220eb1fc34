import { interruption } from '../interrupt.js'
import { print, type Report } from '../terminal.js'
import { connect, type OnlineOptions } from './connection.js'
import { followLogs, type LogFilter, logLines } from './follow.js'

interface Options extends OnlineOptions, Pick<LogFilter, 'point' | 'level'> {
  follow?: boolean
  search?: string
  limit: string
}

export async function run(plugin: string | undefined, options: Options): Promise<Report | undefined> {
  const connection = connect(options)
  const { api, tenant } = connection
  const filter = { plugin, point: options.point, level: options.level, q: options.search }
  const query = { ...filter, limit: Number(options.limit) }
  const { items, tail } = await api('GET /tenants/{tenant}/logs', { tenant, query })
  const past = items.toReversed()
  if (!options.follow) {
    return {
      json: { logs: past },
      lines: past.flatMap((entry) => logLines(entry)),
      faults: past.length ? [] : ['No entries.'],
    }
  }

  const signal = interruption()
  for (const entries of [past, followLogs(connection, { ...filter, after: tail }, signal)]) {
    for await (const entry of entries) print({ json: entry, lines: logLines(entry) }, options)
  }
  return undefined
}
