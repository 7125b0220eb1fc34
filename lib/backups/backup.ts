import { existsSync } from 'node:fs'
import { chmod, copyFile, mkdir, mkdtemp, rename, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { eq } from 'drizzle-orm'
import { isStandinError, StandinError } from '../common/errors.js'
import { loadDriver, openStore } from '../store/open.js'
import { marks } from '../store/schema.js'
import type { Store } from '../store/types.js'
import { type Copied, copyStore } from './copy.js'

/**
 * The mark that a backup gets last. Without it, any empty file would open as a store and be restored over the real one.
 */
const MARK = 'backup'

async function withScratchFile<Result>(parent: string, work: (file: string) => Promise<Result>): Promise<Result> {
  const folder = await mkdtemp(join(parent, '.standin-'))
  return work(join(folder, 'backup.db')).finally(() => rm(folder, { recursive: true, force: true }))
}

/** Writes the store, while servers go on using it, to a new SQLite file. The file appears only when it is whole. */
export async function backup(store: Store, file: string): Promise<Copied> {
  if (existsSync(file)) throw new StandinError('already-exists', `${file} exists already. Name a new file.`)
  await mkdir(dirname(file), { recursive: true })
  return withScratchFile(dirname(file), async (scratch) => {
    const target = await openStore({ file: scratch })
    let copied: Copied
    try {
      copied = await copyStore(store, target)
      await target.db.insert(marks).values({ name: MARK, value: new Date().toISOString() })
    } finally {
      await target.close()
    }
    await rename(scratch, file)
    return copied
  })
}

/** Fills a store of either kind from a backup, whole or not at all. `replace` allows a store that has data. */
export async function restore(store: Store, file: string, options: { replace?: boolean } = {}): Promise<Copied> {
  if (!existsSync(file)) throw new StandinError('not-found', `There is no file ${file}.`)
  const noBackup = (cause?: unknown): StandinError =>
    new StandinError('file-type', `${file} is not a backup made by "standin backup", or it is damaged.`, { cause })
  // A driver that does not load must not pass for a damaged file.
  await loadDriver({ file })
  // Opening an older release's backup migrates it, so a copy is opened.
  return withScratchFile(tmpdir(), async (scratch) => {
    await copyFile(file, scratch)
    await chmod(scratch, 0o600)
    const source = await openStore({ file: scratch }).catch((error) => {
      throw isStandinError(error, 'store-too-new') ? error : noBackup(error)
    })
    try {
      if (!(await source.db.delete(marks).where(eq(marks.name, MARK)).returning().get())) throw noBackup()
      return await copyStore(source, store, options)
    } finally {
      await source.close()
    }
  })
}
