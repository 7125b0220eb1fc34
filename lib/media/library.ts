/** A tenant's uploaded images and fonts. */
import { and, count, desc, eq, like, or, type SQL, sql } from 'drizzle-orm'
import { StandinError } from '../common/errors.js'
import { limitError } from '../common/limits.js'
import { type Change, changeTenant } from '../records/change.js'
import type { Author, Records, UploadedFile } from '../records/types.js'
import { contains, type Page, type PageQuery, readPage, total } from '../store/queries.js'
import { activations, media, schedules } from '../store/schema.js'
import type { Db } from '../store/types.js'
import { admitUpload } from '../versions/quotas.js'
import { MEDIA_NAME, readMediaFile } from './read-file.js'
import { upright } from './upright.js'

export type MediaRow = Omit<typeof media.$inferSelect, 'tenantId' | 'content'>

const { name, filename, contentType, bytes, createdBy, createdAt } = media
const LISTED = { name, filename, contentType, bytes, createdBy, createdAt }

export function isMediaFile(tenantId: string, fileName: string): SQL | undefined {
  // PostgreSQL refuses some characters, which no stored name has.
  return MEDIA_NAME.test(fileName) ? and(eq(media.tenantId, tenantId), eq(media.name, fileName)) : sql`1 = 0`
}

export function noSuchFile(): StandinError {
  return new StandinError('not-found', 'The tenant has no such image or font.')
}

async function checkRoom({ tx, tenantId, limits }: Change, size: number): Promise<void> {
  const used = await tx
    .select({ files: count(), bytes: total(media.bytes) })
    .from(media)
    .where(eq(media.tenantId, tenantId))
    .get()
  const needed = { mediaFiles: (used?.files ?? 0) + 1, mediaBytes: (used?.bytes ?? 0) + size }
  for (const limit of ['mediaFiles', 'mediaBytes'] as const) {
    if (needed[limit] <= limits[limit]) continue
    const what = 'There is no room for this file until other images or fonts are deleted'
    throw limitError(limit, limits[limit], what, { code: 'quota-exceeded' })
  }
}

/** Cleans and stores an upload. The same content under the same name is stored only once. */
export async function uploadMedia(records: Records, by: Author, given: UploadedFile): Promise<MediaRow> {
  await admitUpload(records, by.tenantId)
  const { content, ...file } = await upright(readMediaFile(given.filename, given.bytes), given.filename)
  return changeTenant(records, by, async (change) => {
    const { tx, tenantId, actor } = change
    const stored = await tx.select(LISTED).from(media).where(isMediaFile(tenantId, file.name)).get()
    if (stored) return stored
    await checkRoom(change, content.length)
    const row = {
      ...file,
      filename: given.filename.replace(/^.*[\\/]|\p{Cc}/gu, '') || file.name,
      bytes: content.length,
      createdBy: actor,
      createdAt: records.now(),
    }
    await tx.insert(media).values({ ...row, tenantId, content })
    await change.record('media.upload', row.filename, { name: row.name })
    return row
  })
}

/** Lists the tenant's media, newest first. */
export function listMedia(db: Db, tenantId: string, query: PageQuery & { kind?: string }): Promise<Page<MediaRow>> {
  const [, time, last] = /^(\d{1,15}):([\w.-]+)$/.exec(query.cursor ?? '') ?? []
  if (query.cursor && !last) throw new StandinError('invalid-input', 'The cursor is not that of a page of media.')
  const wanted = and(
    eq(media.tenantId, tenantId),
    query.kind ? like(contentType, `${query.kind}/%`) : undefined,
    contains(filename, query.search),
    last ? sql`(${createdAt}, ${name}) < (${Number(time)}, ${last})` : undefined,
  )
  return readPage(
    query,
    (rows) => db.select(LISTED).from(media).where(wanted).orderBy(desc(createdAt), desc(name)).limit(rows),
    (row) => `${row.createdAt}:${row.name}`,
  )
}

/** The points whose settings name the file: live, in a rollout, or scheduled. */
async function findUses({ tx, tenantId }: Change, fileName: string): Promise<string[]> {
  const isNamed = or(contains(activations.plugins, fileName), contains(activations.rollout, fileName))
  const live = await tx
    .select({ point: activations.point })
    .from(activations)
    .where(and(eq(activations.tenantId, tenantId), isNamed))
  const coming = await tx
    .select({ point: schedules.point })
    .from(schedules)
    .where(and(eq(schedules.tenantId, tenantId), contains(schedules.plugins, fileName)))
  return [...new Set([...live, ...coming].map(({ point }) => point))].sort()
}

export function deleteMedia(records: Records, by: Author, fileName: string): Promise<void> {
  return changeTenant(records, by, async (change) => {
    const where = isMediaFile(by.tenantId, fileName)
    const file = await change.tx.select(LISTED).from(media).where(where).get()
    if (!file) throw noSuchFile()
    const points = (await findUses(change, file.name)).map((point) => `"${point}"`).join(', ')
    if (points) {
      throw new StandinError('in-use', `${file.filename} is used by the settings at ${points}. Change those first.`)
    }
    await change.tx.delete(media).where(where)
    await change.record('media.delete', file.filename, { name: file.name })
  })
}
