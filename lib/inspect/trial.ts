import { ERROR_STATUS, StandinError } from '../common/errors.js'
import type { JsonObject } from '../common/json.js'
import { quote, refusal } from '../compiler/diagnostics.js'
import type { PointDescription } from '../points/description.js'
import type { Operation } from '../protocol/call.js'
import type { GuestJob, Outcome, Sandbox } from '../sandbox/types.js'
import { requireCapability } from './capabilities.js'
import type { Findings } from './findings.js'
import { SampleHost } from './sample-host.js'
import { placeholders, renderRules, sampleInput } from './samples.js'
import { hostSchemaFault } from './schema.js'
import type { Manifest, Upload } from './types.js'
import { matchesWhen } from './when.js'

interface Trial {
  sandbox: Sandbox
  job: GuestJob
  upload: Upload
  manifest: Manifest
  findings: Findings
}

/** Runs each page, slot and rule on its point's sample, with no effect outside. It stops at the first that fails. */
export async function runTrials(trial: Trial): Promise<void> {
  const { upload, manifest } = trial
  const madeUp = placeholders(manifest.settings)
  for (const point of upload.site.points) {
    if (Object.hasOwn(manifest.points, point.id) && point.kind !== 'event') await tryPoint(trial, point, madeUp)
  }
}

async function tryPoint(trial: Trial, point: PointDescription, madeUp: JsonObject): Promise<void> {
  const { upload, manifest, findings } = trial
  const path = ['points', point.id, point.kind === 'rule' ? 'run' : 'component']
  const { outcome, neededFetch } = await call(trial, point, madeUp)
  for (const message of remarksOn(outcome, manifest)) findings.warn(path, message)
  if (point.kind === 'slot' && outcome.type === 'rendered' && outcome.meta?.title) {
    findings.warn(path, 'has a <title> in a slot, which is ignored. Only a page can set the title.')
  }
  if (neededFetch)
    findings.warn(path, `was not fully tried on "${point.id}": a trial cannot fetch. Check it in a preview.`)

  const error = errorOf(point, outcome)
  if (!error) return
  if (ERROR_STATUS[error.code] >= 500) throw error
  const { line, column } = error.diagnostics[0] ?? findings.placeOf(path)
  const fault = { line, column, message: `fails on the sample data of "${point.id}": ${error.message}` }
  if (error.code === 'capability-not-granted') throw refusal(error.code, upload.filename, [fault])
  if (neededFetch) return

  const names = Object.keys(madeUp).slice(0, 5).join(', ')
  if (names) fault.message += ` (The trial made up a value for ${names}. Give a setting "examples" to choose it.)`
  // An entry whose `when` rules the sample out would never be given such data.
  if (!matchesWhen(manifest.points[point.id]?.when, point.sample)) findings.warnings.push(fault)
  else throw refusal('trial-failed', upload.filename, [fault], error.limit)
}

async function call(
  { sandbox, job, upload, manifest }: Trial,
  point: PointDescription,
  madeUp: JsonObject,
): Promise<{ outcome: Outcome; neededFetch: boolean }> {
  const { capabilities, settings } = manifest
  const defaults = Object.fromEntries(Object.entries(settings).map(([name, schema]) => [name, schema.default ?? null]))
  // A URL may come from a made-up setting, and then its host says nothing.
  const anyHost = Object.keys(madeUp).length > 0 && capabilities.some((each) => each.startsWith('fetch:'))
  let neededFetch = false
  const host = new SampleHost({
    ...upload,
    capabilities,
    fetch(_request, capability) {
      if (!anyHost) requireCapability(capabilities, capability)
      neededFetch = true
      throw new StandinError('fetch-refused', 'A trial cannot fetch.')
    },
  })
  const operation = point.kind === 'rule' ? 'run' : 'render'
  const { outcome } = await sandbox.call({
    ...job,
    point: point.id,
    operation,
    input: sampleInput(point, { ...defaults, ...madeUp }),
    once: operation === 'render' ? { hasSeconds: !!manifest.points[point.id]?.reuseSeconds } : undefined,
    rules: renderRules(point, upload.site, manifest),
    hostCall: (name, args) => host.answer(operation, name, args),
  })
  return { outcome, neededFetch }
}

function remarksOn(outcome: Outcome, { capabilities }: Manifest): string[] {
  if (outcome.type === 'rendered') return outcome.warnings.map(({ message }) => `renders with a warning: ${message}`)
  if (outcome.type !== 'redirect' || !URL.canParse(outcome.location)) return []
  // Only a warning, since the host may be one of the tenant's own.
  const capability = `redirect:${new URL(outcome.location).host}`
  if (capabilities.includes(capability)) return []
  return [
    `redirects to ${quote(outcome.location)}. If that is another site, ask for the capability ${quote(capability)}.`,
  ]
}

/** The failure that a call ended in, or why its point cannot take what it ended with. */
export function errorOf(
  { kind, resultSchema = {} }: PointDescription,
  outcome: Outcome,
  operation?: Operation,
): StandinError | undefined {
  if (outcome.type === 'failed') return outcome.error
  if (operation === 'action' && outcome.type === 'redirect') return undefined
  if (kind !== 'page' && (outcome.type === 'redirect' || outcome.type === 'not-found')) {
    return new StandinError('output-invalid', 'redirect() and notFound() work only in a page.')
  }
  if (kind !== 'rule' || outcome.type !== 'value') return undefined
  const fault = hostSchemaFault(resultSchema, outcome.value)
  const message = `The rule returned ${quote(outcome.value)}, which the point does not take. ${fault}`
  return fault ? new StandinError('output-invalid', message) : undefined
}
