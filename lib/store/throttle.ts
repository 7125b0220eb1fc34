import { lte, sql } from 'drizzle-orm'
import { throttles } from './schema.js'
import type { Db } from './types.js'

/** Counts one attempt, atomically. The count starts again `windowMs` after the first. */
export function countAttempt(
  db: Db,
  key: string,
  windowMs: number,
  now = Date.now(),
): Promise<{ count: number; resetAt: number }> {
  const over = lte(throttles.resetAt, now)
  return db
    .insert(throttles)
    .values({ key, count: 1, resetAt: now + windowMs })
    .onConflictDoUpdate({
      target: throttles.key,
      set: {
        count: sql`case when ${over} then 1 else ${throttles.count} + 1 end`,
        resetAt: sql`case when ${over} then excluded.reset_at else ${throttles.resetAt} end`,
      },
    })
    .returning({ count: throttles.count, resetAt: throttles.resetAt })
    .get()
}
