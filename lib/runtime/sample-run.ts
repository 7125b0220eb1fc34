import { StandinError } from '../common/errors.js'
import { SampleHost } from '../inspect/sample-host.js'
import { renderRules, sampleInput } from '../inspect/samples.js'
import { withoutTrialRefusal } from '../inspect/trial.js'
import type { PointDescription } from '../points/description.js'
import type { LivePlugin, LiveTenant } from '../records/live.js'
import type { GuestJob, SandboxResult } from '../sandbox/types.js'
import type { Parts } from './types.js'

const OPERATIONS = { page: 'render', slot: 'render', rule: 'run', event: 'on' } as const

/** Runs a plugin on its point's sample, with a tenant's settings and limits and with no effect outside. */
export async function runOnSample(
  { sandbox, records: { site } }: Parts,
  job: Pick<GuestJob, 'tenantId' | 'program'>,
  { id, slug, name, limits }: LiveTenant,
  point: PointDescription,
  { manifest, settings }: LivePlugin,
): Promise<SandboxResult & { neededFetch: boolean }> {
  const operation = OPERATIONS[point.kind]
  let neededFetch = false
  const host = new SampleHost({
    site,
    limits,
    capabilities: manifest.capabilities,
    fetch() {
      neededFetch = true
      throw new StandinError('fetch-refused', 'A dry run cannot fetch.')
    },
  })
  const event = operation === 'on' ? { id: 'sample', name: point.id, attempt: 1 } : undefined
  const result = await sandbox.call({
    ...job,
    limits,
    patient: true,
    point: point.id,
    operation,
    input: { ...sampleInput(point, settings), tenant: { id, slug, name }, event },
    once: operation === 'render' ? { hasSeconds: !!manifest.points[point.id]?.reuseSeconds } : undefined,
    locate: true,
    rules: renderRules(point, site, manifest),
    hostCall: (call, args) => host.answer(operation, call, args),
  })
  return withoutTrialRefusal({ ...result, neededFetch })
}
