import { findLeftoverRoutes, removeLeftoverRoutes } from '../../app-routes/leftover-routes.js'
import type { Report } from '../terminal.js'

const NOTHING = 'There is nothing to do: overrides need no generated routes.'

/** Leftover routes are no fault, so `--check` names them and still passes. */
export function run({ check }: { check?: boolean }): Report {
  const files = (check ? findLeftoverRoutes : removeLeftoverRoutes)(process.cwd())
  const routes = check ? [] : files.map((file) => ({ file, fault: 'orphaned' }))
  const lines = files.map((file) => (check ? `${file} is not needed. "standin sync" removes it.` : `Removed ${file}`))
  return { json: { routes }, lines: lines.length ? lines : [NOTHING] }
}
