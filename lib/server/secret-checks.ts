import { createHmac } from 'node:crypto'
import { eq } from 'drizzle-orm'
import type { Logger } from '../common/logger.js'
import { marks } from '../store/schema.js'
import type { Db, Store } from '../store/types.js'
import type { Settings } from './settings.js'

const MARK = 'secret-fingerprint'
const SHORT = 32

function markOf(secret: string): { name: string; value: string } {
  return { name: MARK, value: createHmac('sha256', secret).update(MARK).digest('hex').slice(0, 16) }
}

/** Notes that the store's data is now encrypted under this secret. Call it when the secret is changed on purpose. */
export async function recordSecret(db: Db, secret: string): Promise<void> {
  const mark = markOf(secret)
  await db.insert(marks).values(mark).onConflictDoUpdate({ target: marks.name, set: mark })
}

/** Logs an error if this server's secret differs from the first server's. It still starts, as most pages need none. */
export async function warnOfOtherSecret({ db }: Store, secret: string, log: Logger): Promise<void> {
  const mark = markOf(secret)
  await db.insert(marks).values(mark).onConflictDoNothing()
  const recorded = await db.select().from(marks).where(eq(marks.name, MARK)).get()
  if (recorded?.value === mark.value) return
  log.error(
    { setting: 'STANDIN_SECRET' },
    "This server's secret is not the one that the database was set up with. Sessions and preview links of other " +
      'servers fail here, and secret settings cannot be read. Give every server the same STANDIN_SECRET.',
  )
}

export function warnOfShortSecrets({ secret, adminToken, metricsToken }: Settings, log: Logger): void {
  const given = { STANDIN_SECRET: secret, STANDIN_ADMIN_TOKEN: adminToken, STANDIN_METRICS_TOKEN: metricsToken }
  for (const [setting, value] of Object.entries(given)) {
    if (value && value.length < SHORT) {
      log.warn({ setting }, `${setting} is short enough to guess. Use ${SHORT} random characters or more.`)
    }
  }
}
