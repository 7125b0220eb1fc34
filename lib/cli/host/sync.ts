import { checkOverrideRoutes, type RouteFault, syncOverrideRoutes } from '../../app-routes/override-routes.js'
import { EXIT } from '../failure.js'
import type { Report } from '../terminal.js'

const CURRENT = 'The override routes are up to date.'

export function mendedLines(mended: RouteFault[]): string[] {
  return mended.map(({ file, fault }) => `${fault === 'orphaned' ? 'Removed' : 'Wrote'} ${file}`)
}

export function run({ check }: { check?: boolean }): Report {
  const routes = (check ? checkOverrideRoutes : syncOverrideRoutes)(process.cwd())
  if (!routes.length) return { json: { routes }, lines: [CURRENT] }
  if (!check) return { json: { routes }, lines: mendedLines(routes) }
  const lines = [
    ...routes.map(({ file, fault }) => `${file} is ${fault}.`),
    'Run "standin sync" and commit the result.',
  ]
  return { json: { routes }, lines, exitCode: EXIT.faults }
}
