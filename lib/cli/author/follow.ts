import type { Input } from '../../api/client.js'
import type { LogEntry } from '../../api/schemas/activity.js'
import { messageOf } from '../../common/errors.js'
import { EXIT, exitCodeOf } from '../failure.js'
import { pause } from '../interrupt.js'
import { indent, warn } from '../terminal.js'
import type { Connection } from './connection.js'

export type LogFilter = NonNullable<Input<'GET /tenants/{tenant}/logs'>['query']>

const POLL_MS = 700
const PAGE = 200

/** Further lines of a message are indented, so that none can pass for an entry of its own. */
export function logLines({ at, level, plugin, version, point, message, line, column }: LogEntry, file = ''): string[] {
  const [first, ...rest] = message.split('\n')
  const place = line === null ? '' : ` (${file ? `${file}:` : 'line '}${line}:${column ?? 1})`
  const head = `${at.slice(0, 19)}Z ${level.padEnd(5)} ${plugin}@${version || 'draft'} ${point}`
  return [`${head}  ${first}${place}`, ...rest.flatMap((text) => indent(text, '    '))]
}

/** Every entry after `filter.after`, until `signal` aborts. It waits out a server that is down, and misses nothing. */
export async function* followLogs(
  { api, tenant }: Connection,
  filter: LogFilter,
  signal: AbortSignal,
): AsyncGenerator<LogEntry> {
  let { after } = filter
  let isDown = false
  while (!signal.aborted) {
    const query = { ...filter, after, limit: PAGE }
    const logs = await api('GET /tenants/{tenant}/logs', { tenant, query }).catch((error) => {
      if (exitCodeOf(error) !== EXIT.unavailable) throw error
      if (!isDown) warn(`${messageOf(error)} Waiting for it.`)
    })
    isDown = !logs
    after = logs?.tail ?? after
    yield* logs?.items ?? []
    if (logs?.items.length !== PAGE) await pause(POLL_MS, signal)
  }
}
