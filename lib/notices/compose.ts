import { and, eq } from 'drizzle-orm'
import type { Notice } from '../points/notices.js'
import { readTenantRow } from '../records/change.js'
import { tenantForHost } from '../records/live.js'
import type { NewNotice } from '../records/notify.js'
import { isoTime } from '../records/time.js'
import type { Records } from '../records/types.js'
import { members, type notices, users } from '../store/schema.js'
import type { Db } from '../store/types.js'

export type NoticeRow = typeof notices.$inferSelect

const MOST_ADMINS = 100

async function readAdmins(db: Db, tenantId: string | null): Promise<string[]> {
  const emails = db.selectDistinct({ email: users.email }).from(users)
  const admins = tenantId
    ? emails
        .innerJoin(members, eq(members.userId, users.id))
        .where(and(eq(members.tenantId, tenantId), eq(members.role, 'admin')))
    : emails.where(eq(users.platformAdmin, true))
  return (await admins.orderBy(users.email).limit(MOST_ADMINS)).map(({ email }) => email)
}

/**
 * Gives the notice as a sentence, and the path of its screen in the console. If the notice has a tenant, the path is
 * relative to that tenant's screens.
 */
function describe({ type, data, tenantId }: NewNotice, owner: string): [text: string, path: string] {
  switch (type) {
    case 'plugin.suspended':
      return [
        `${data.plugin} v${data.version} kept failing at ${data.point} of ${owner}, and is suspended.`,
        `/points/${data.point}`,
      ]
    case 'tenant.suspended':
      return [`${owner} is suspended, and its site is not served.`, '/settings']
    case 'rollout.stopped':
      return [`The rollout at ${data.point} of ${owner} has stopped.`, `/points/${data.point}`]
    case 'release.stopped':
      return [`The release of the shared plugin ${data.plugin} v${data.version} has stopped.`, `/shared/${data.plugin}`]
    case 'version.waiting':
      return [
        `${data.plugin} v${data.version} waits for an admin's approval at ${data.point} of ${owner}.`,
        `/points/${data.point}`,
      ]
    case 'invitation.created':
      return [`${data.email} is invited to ${owner}.`, tenantId ? '/members' : '/users']
    case 'notice.test':
      return ['This is a test of the notices that Standin sends.', '/notices']
  }
}

/** The notice as the host gets it, with the tenant and its admins as they are now. `consoleUrl` has no final slash. */
export async function composeNotice({ store, vault }: Records, consoleUrl: string, row: NoticeRow): Promise<Notice> {
  const { noticeId: id, type, tenantId } = row
  const data = vault.notices.open(id, row.data)
  if (data === undefined) throw new Error('The notice was stored under another STANDIN_SECRET.')
  const stored = { type, tenantId, data } as NewNotice
  const tenant = tenantId ? tenantForHost(await readTenantRow(store.db, tenantId)) : null
  const [text, path] = describe(stored, tenant?.name ?? 'the platform')
  const context = {
    tenant,
    admins: await readAdmins(store.db, tenantId),
    consoleUrl: consoleUrl + (tenant ? `/tenants/${tenant.slug}` : '') + path,
  }
  return { id, type, timestamp: isoTime(row.createdAt), text, data: { ...context, ...stored.data } } as Notice
}
