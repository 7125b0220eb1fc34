import type { NoticeDetails, NoticeType } from '../points/notices.js'
import { newId } from '../store/id.js'
import { inBatches } from '../store/queries.js'
import { notices } from '../store/schema.js'
import type { Db } from '../store/types.js'
import type { Records } from './types.js'

/** A way in which notices reach the host. `hook` is `onNotice` in the host's configuration. */
export type Channel = (typeof notices.$inferSelect)['channel']

/** A null `tenantId` is the platform. */
export type NewNotice = {
  [Type in NoticeType]: { type: Type; tenantId: string | null; data: NoticeDetails[Type] }
}[NoticeType]

/** Stores the notices for each channel that the host has set up. */
export async function queueNotices({ channels, vault, now }: Records, tx: Db, list: NewNotice[]): Promise<void> {
  if (!channels.length) return
  const rows = list.flatMap(({ type, tenantId, data }) => {
    const noticeId = newId()
    const row = { noticeId, type, tenantId, data: vault.notices.seal(noticeId, data), dueAt: now(), createdAt: now() }
    return channels.map((channel) => ({ ...row, channel }))
  })
  for (const batch of inBatches(rows)) await tx.insert(notices).values(batch)
}
