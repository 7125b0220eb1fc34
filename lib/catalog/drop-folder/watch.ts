import { resolve } from 'node:path'
import { watch } from 'chokidar'
import { type ErrorCode, isStandinError, messageOf } from '../../common/errors.js'
import { createQueues } from '../../store/queues.js'
import type { Catalog } from '../types.js'
import { type Drop, readDrop } from './paths.js'
import { reportRefusal } from './refusals.js'
import { takeFile } from './take.js'

/** How long a file must keep its size before it counts as written. */
const SETTLE_MS = 250
const RETRY_MS = 2000

/** No fault of the file's. */
const PASSING: ErrorCode[] = ['store-unavailable', 'store-full', 'overloaded']

export interface DropFolder {
  close(): Promise<void>
}

/** Resolves when the files that are there already have been taken or refused. */
export async function watchDropFolder(catalog: Catalog, location: string): Promise<DropFolder> {
  const folder = resolve(location)
  const { lookup, log } = catalog
  const queues = createQueues()
  const hashes = new Map<string, string>()
  /** Files that lack their tenant or met a passing fault, by path. */
  const waiting = new Map<string, Drop>()
  /** Files that import a library which may yet be dropped, by path. */
  const unresolved = new Map<string, Drop>()
  let closed = false

  async function take(drop: Drop): Promise<void> {
    const { path, slug } = drop
    const tenant = lookup.bySlug(slug)
    if (!tenant) {
      if (!waiting.has(path))
        log.warn({ tenant: slug, file: path }, 'A dropped file waits for its tenant to be created')
      return void waiting.set(path, drop)
    }
    waiting.delete(path)
    unresolved.delete(path)
    try {
      hashes.set(path, await takeFile(catalog, tenant, drop, hashes.get(path)))
    } catch (error) {
      if (PASSING.some((code) => isStandinError(error, code))) return void waiting.set(path, drop)
      if (isStandinError(error, 'import-unresolved')) unresolved.set(path, drop)
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') await reportRefusal(catalog, tenant, path, error)
      return
    }
    if (!drop.isLibrary) return
    for (const other of [...unresolved.values()])
      if (other.slug === slug && unresolved.has(other.path)) await take(other)
  }

  function enqueue(drops: () => Drop[]): Promise<void> {
    return queues('files', async () => {
      for (const drop of drops().sort(librariesFirst)) if (!closed) await take(drop).catch(reportFault)
    })
  }

  function reportFault(error: unknown): void {
    log.error({ folder, error: messageOf(error) }, 'The drop folder failed')
  }

  let present: Drop[] | undefined = []
  function found(path: string): void {
    const drop = readDrop(folder, path, present !== undefined)
    if (drop && present) present.push(drop)
    else if (drop) void enqueue(() => [drop])
  }

  const watcher = watch(folder, { depth: 2, awaitWriteFinish: { stabilityThreshold: SETTLE_MS, pollInterval: 50 } })
  watcher.on('add', found).on('change', found).on('error', reportFault)
  watcher.on('unlink', (path) => {
    for (const known of [hashes, waiting, unresolved]) known.delete(path)
  })
  await new Promise<void>((ready) => watcher.once('ready', ready))
  const first = present
  present = undefined
  await enqueue(() => first)

  const timer = setInterval(() => waiting.size && enqueue(() => [...waiting.values()]), RETRY_MS).unref()
  return {
    async close() {
      closed = true
      clearInterval(timer)
      await Promise.all([watcher.close(), enqueue(() => [])])
    },
  }
}

function librariesFirst(a: Drop, b: Drop): number {
  return Number(b.isLibrary) - Number(a.isLibrary) || a.path.localeCompare(b.path, 'en', { numeric: true })
}
