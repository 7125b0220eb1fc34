import { execFileSync } from 'node:child_process'
import { chmodSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

/** Vitest calls this once for the run, and again for each project that extends the root configuration. */
export default function setup(project) {
  if (!project.isRootProject()) return
  // Workers, child processes and the console run from `dist`, also when a test imports `lib`.
  execFileSync(process.execPath, ['scripts/build-lib.mjs'], { stdio: 'inherit' })

  const runFolder = mkdtempSync(join(tmpdir(), 'standin-run-'))
  // PostgreSQL reads from it as another user.
  chmodSync(runFolder, 0o755)
  project.provide('runFolder', runFolder)
  return () => rmSync(runFolder, { recursive: true, force: true })
}
