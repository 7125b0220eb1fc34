import { and, eq, inArray, lt, lte, sql } from 'drizzle-orm'
import { messageOf } from '../common/errors.js'
import { startRoutine } from '../common/routine.js'
import type { Config } from '../points/config.js'
import type { Notice } from '../points/notices.js'
import type { Channel } from '../records/notify.js'
import { DAY, HOUR, MINUTE } from '../records/time.js'
import type { Records } from '../records/types.js'
import { notices } from '../store/schema.js'
import { composeNotice, type NoticeRow } from './compose.js'
import { postNotice, type Webhook } from './webhook.js'

const POLL_MS = 500
const AT_ONCE = 8
const TIMEOUT_MS = 15_000
const LEASE_MS = MINUTE
/** The pause after each failed attempt. After one more, the notice is given up. */
const PAUSES_MS = [5000, 30_000, 5 * MINUTE, 30 * MINUTE, 2 * HOUR, 5 * HOUR, 10 * HOUR, DAY]
const KEPT_MS = 7 * DAY
const LONGEST_ERROR = 300
/** How long a shutdown waits for the attempts that are under way. */
const GRACE_MS = 2000

interface SenderOptions {
  config(): Config
  webhook: Webhook | undefined
  /** The root of the console, without a final slash. */
  consoleUrl: string
}

/**
 * Claims some due notices for this server. It does so by moving `dueAt` ahead, so they fall due again if the server
 * dies.
 */
async function claim({ store: { db }, now }: Records, channel: Channel): Promise<NoticeRow[]> {
  const isDue = and(eq(notices.channel, channel), lte(notices.dueAt, now()))
  const due = await db.select({ id: notices.id }).from(notices).where(isDue).orderBy(notices.dueAt).limit(AT_ONCE)
  const ids = due.map(({ id }) => id)
  if (!ids.length) return []
  // `isDue` is asked again, because another server may have claimed some of them meanwhile.
  return db
    .update(notices)
    .set({ dueAt: now() + LEASE_MS, attempts: sql`${notices.attempts} + 1`, error: null })
    .where(and(inArray(notices.id, ids), isDue))
    .returning()
}

async function noteFailure({ store, log, now }: Records, row: NoticeRow, cause: unknown): Promise<void> {
  const { id, noticeId, channel, type, attempts } = row
  const pause = PAUSES_MS[attempts - 1]
  const error = messageOf(cause).slice(0, LONGEST_ERROR) || 'The connection failed.'
  const fields = { notice: noticeId, channel, type, attempts, error }
  if (pause === undefined) log.error(fields, 'A notice could not be sent, and is given up')
  else if (attempts === 1) log.warn(fields, 'A notice could not be sent, and will be tried again')
  const dueAt = pause === undefined ? null : now() + pause
  await store.db.update(notices).set({ dueAt, error }).where(eq(notices.id, id))
}

/** Sends the stored notices in the background. Each channel goes at its own pace, so one that hangs delays no other. */
export function startSender(records: Records, options: SenderOptions): { close(): Promise<void> } {
  const { store, log, now } = records
  const { config, webhook, consoleUrl } = options
  const underWay = new Set<AbortController>()
  let closing = false

  /** The host's hook cannot be stopped, so an attempt that is aborted merely stops waiting for it. */
  function send(channel: Channel, notice: Notice, signal: AbortSignal): Promise<unknown> {
    signal.throwIfAborted()
    const aborted = new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)))
    const sent = channel === 'webhook' && webhook ? postNotice(webhook, notice, signal) : config().onNotice?.(notice)
    return Promise.race([sent, aborted])
  }

  async function attempt(row: NoticeRow): Promise<void> {
    const controller = new AbortController()
    const timer = setTimeout(() => controller.abort(new Error(`No answer within ${TIMEOUT_MS / 1000} s.`)), TIMEOUT_MS)
    underWay.add(controller)
    try {
      await send(row.channel, await composeNotice(records, consoleUrl, row), controller.signal)
    } catch (error) {
      return await noteFailure(records, row, error)
    } finally {
      clearTimeout(timer)
      underWay.delete(controller)
    }
    await store.db.delete(notices).where(eq(notices.id, row.id))
  }

  async function sendDue(channel: Channel): Promise<void> {
    while (!closing && records.channels.includes(channel)) {
      const claimed = await claim(records, channel)
      if (!claimed.length) return
      const outcomes = await Promise.allSettled(claimed.map(attempt))
      for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason
    }
  }

  const routines = [
    startRoutine('notices for the hook', POLL_MS, log, () => sendDue('hook')),
    startRoutine('notices for the webhook', POLL_MS, log, () => sendDue('webhook')),
    startRoutine('old notices', HOUR, log, async () => {
      await store.db.delete(notices).where(lt(notices.createdAt, now() - KEPT_MS))
    }),
  ]
  return {
    async close() {
      closing = true
      const timer = setTimeout(() => {
        for (const controller of underWay) controller.abort(new Error('The server shut down.'))
      }, GRACE_MS)
      await Promise.all(routines.map((routine) => routine.stop()))
      clearTimeout(timer)
    },
  }
}
