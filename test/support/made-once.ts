import { existsSync, mkdtempSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import { inject } from 'vitest'

/** A folder that `fill` fills when a run of the tests first needs it. Every test file may read it, and none may change it. */
export async function madeOnce(name: string, fill: (folder: string) => Promise<unknown>) {
  const folder = join(inject('runFolder'), name)
  if (existsSync(folder)) return folder
  // It gets its name when it is whole. If another process was quicker, that one's folder is used.
  const draft = mkdtempSync(`${folder}-`)
  await fill(draft)
  try {
    renameSync(draft, folder)
  } catch (error) {
    if (!existsSync(folder)) throw error
  }
  return folder
}
