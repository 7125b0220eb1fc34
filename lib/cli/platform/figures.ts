import type { RankedVersion } from '../../api/schemas/overview.js'

export const FIGURE_HEADER = ['REQUESTS', 'FAILURES', 'P95 MS']

export function figureCells({ requests, failures, p95 }: RankedVersion): string[] {
  return [String(requests), String(failures), String(p95 ?? '-')]
}

export function versionText({ plugin, version, shared }: RankedVersion): string {
  return `${plugin}@${version}${shared ? ' (shared)' : ''}`
}
