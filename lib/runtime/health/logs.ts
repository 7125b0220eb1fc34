import { and, asc, desc, eq, gt, inArray, lt, lte, or } from 'drizzle-orm'
import { startRoutine } from '../../common/routine.js'
import { DAY } from '../../records/time.js'
import { contains, inBatches, keepNewest, readPage } from '../../store/queries.js'
import { logs } from '../../store/schema.js'
import type { Db } from '../../store/types.js'
import type { LogQuery, Logs } from '../reports.js'
import type { Parts } from '../types.js'
import { type CrashLog, createCrashLog } from './crashes.js'
import { LogBuffer, type NewLine } from './log-buffer.js'
import { matching } from './place.js'

interface LogBook extends Logs, CrashLog {
  /** Adds a line to the buffer, which is stored in the background. */
  add(line: NewLine): void
  dropped(): number
  flush(): Promise<void>
  sweep(): Promise<void>
  close(): Promise<void>
}

const FLUSH_MS = 1000
const KEPT_MS = 30 * DAY
const LEVELS = logs.level.enumValues

async function readLogs(db: Db, tenantId: string, query: LogQuery): ReturnType<Logs['list']> {
  const { level, search, cursor, after } = query
  const { id, at, plugin, version, point, side, code, message, line, column } = logs
  const following = after !== undefined
  const from = cursor ?? after
  const newest = await db.select({ id }).from(logs).where(eq(logs.tenantId, tenantId)).orderBy(desc(id)).limit(1).get()
  const end = newest?.id ?? after ?? '0'
  const wanted = and(
    matching(logs, tenantId, query),
    level && inArray(logs.level, LEVELS.slice(LEVELS.indexOf(level))),
    or(contains(message, search), contains(code, search)),
    from ? (following ? gt : lt)(id, from) : undefined,
    lte(id, end),
  )
  const fields = { id, at, plugin, version, point, side, level: logs.level, code, message, line, column }
  const page = await readPage(
    query,
    (rows) =>
      db
        .select(fields)
        .from(logs)
        .where(wanted)
        .orderBy((following ? asc : desc)(id))
        .limit(rows),
    (row) => row.id,
  )
  return { ...page, tail: (following && page.cursor) || end }
}

export function createLogBook({ store, records, lostEvents, log, now }: Parts): LogBook {
  const buffer = new LogBuffer()
  /** By tenant, how many lines were stored since the oldest were last removed. */
  const untrimmed = new Map<string, number>()

  async function trim(tenantId: string, slack: number): Promise<void> {
    const kept = records.lookup.byId(tenantId)?.limits.storedLogs ?? 0
    if ((untrimmed.get(tenantId) ?? 0) <= kept * slack) return
    untrimmed.delete(tenantId)
    await keepNewest(store.db, logs.id, eq(logs.tenantId, tenantId), kept)
  }

  const flush = startRoutine('logs', FLUSH_MS, log, async () => {
    if (lostEvents.hasNews) {
      // Losses stay counted until the store answers. As lines in the buffer, a long outage would push them out.
      await store.ping()
      for (const line of lostEvents.takeLines(records.lookup, now())) buffer.add(line)
    }
    const lines = buffer.take().filter(({ tenantId }) => records.lookup.byId(tenantId))
    let stored = 0
    try {
      for (const batch of inBatches(lines)) {
        // Ids are made under the lock, so they appear in order and a follower misses no line of another server.
        await store.transaction('logs', async (tx) => void (await tx.insert(logs).values(batch)))
        stored += batch.length
        for (const { tenantId } of batch) untrimmed.set(tenantId, (untrimmed.get(tenantId) ?? 0) + 1)
      }
    } finally {
      buffer.putBack(lines.slice(stored))
    }
    // Trimming a tenant's log is expensive, so it waits until a tenth of the quota is new.
    for (const tenantId of new Set(lines.map((line) => line.tenantId))) await trim(tenantId, 0.1)
  })

  return {
    add: (line) => buffer.add(line),
    addCrash: createCrashLog({ records, now }, (line) => buffer.add(line)),
    dropped: () => buffer.dropped,
    flush: flush.run,
    async list(tenantId, query) {
      await flush.run()
      await trim(tenantId, 0)
      return readLogs(store.db, tenantId, query)
    },
    async sweep() {
      await store.db.delete(logs).where(lt(logs.at, now() - KEPT_MS))
      for (const tenantId of [...untrimmed.keys()]) await trim(tenantId, 0)
    },
    async close() {
      await flush.run()
      await flush.stop()
    },
  }
}
