import { readdir, stat } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { type FSWatcher, watch } from 'chokidar'
import { messageOf } from '../common/errors.js'
import type { Logger } from '../common/logger.js'
import { startRoutine } from '../common/routine.js'
import type { Records } from '../records/types.js'
import { createIntake, type Intake } from './intake.js'
import { type Drop, readDrop } from './paths.js'

/** How long a file must keep its size before it counts as written. */
const SETTLE_MS = 250
const TICK_MS = 1000

export interface DropFolder {
  close(): Promise<void>
}

/** chokidar lists a new folder and only then watches it, so it misses a file that is made between the two. */
async function listAgain(watcher: FSWatcher, folder: string): Promise<void> {
  await sleep(SETTLE_MS, undefined, { ref: false })
  const names = await readdir(folder).catch(() => [])
  const known = watcher.getWatched()[folder]
  const missed = known ? names.filter((name) => !known.includes(name)) : []
  if (missed.length && !watcher.closed) watcher.add(missed.map((name) => join(folder, name)))
}

async function startWatcher(folder: string, intake: Intake, log: Logger): Promise<FSWatcher> {
  const present: Drop[] = []
  let atStart = true
  const found = (path: string): void => {
    const drop = readDrop(folder, path, atStart)
    if (drop && atStart) present.push(drop)
    else if (drop) void intake.take([drop])
  }
  const watcher = watch(folder, { depth: 2, awaitWriteFinish: { stabilityThreshold: SETTLE_MS, pollInterval: 50 } })
  watcher.on('add', found).on('change', found).on('unlink', intake.forget)
  watcher.on('addDir', (made) => atStart || listAgain(watcher, made))
  watcher.on('error', (error) => log.error({ folder, error: messageOf(error) }, 'The drop folder cannot be watched'))
  await new Promise<void>((ready) => watcher.once('ready', ready))
  atStart = false
  await intake.take(present)
  return watcher
}

/** Resolves when the files that are there already have been taken or refused. The folder need not exist yet. */
export async function watchDropFolder(records: Records, location: string): Promise<DropFolder> {
  const folder = resolve(location)
  const intake = createIntake(records)
  let watcher: FSWatcher | undefined
  let watchedInode: number | undefined

  /** A watcher sees neither its own folder being made, nor another being put in its place. */
  async function follow(): Promise<void> {
    const inode = (await stat(folder).catch(() => undefined))?.ino
    if (inode === watchedInode) return
    await watcher?.close()
    watchedInode = inode
    watcher = inode === undefined ? undefined : await startWatcher(folder, intake, records.log)
  }

  await follow()
  const routine = startRoutine('drop folder', TICK_MS, records.log, () => follow().then(intake.retry))
  return {
    async close() {
      await Promise.all([intake.close(), routine.stop()])
      await watcher?.close()
    },
  }
}
