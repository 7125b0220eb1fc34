import { type Diagnostic, ERROR_STATUS, StandinError } from '../common/errors.js'
import type { Json } from '../common/json.js'
import { quote, refusal } from '../compiler/diagnostics.js'
import type { PointDescription } from '../points/description.js'
import type { GuestJob, Outcome, Sandbox } from '../sandbox/types.js'
import { requireCapability } from './capabilities.js'
import type { Findings } from './findings.js'
import { capabilityFor, parseHostCall } from './host-calls.js'
import { MemoryStorage } from './memory-storage.js'
import { hostSchemaFault, placeholders, renderRules, sampleAnswer, sampleInput } from './samples.js'
import type { Manifest, Upload } from './types.js'
import { matchesWhen } from './when.js'

export interface Trial {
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

async function tryPoint(trial: Trial, point: PointDescription, madeUp: Record<string, Json>): Promise<void> {
  const { upload, manifest, findings } = trial
  const path = ['points', point.id, point.kind === 'rule' ? 'run' : 'component']
  const { outcome, neededFetch } = await call(trial, point, madeUp)
  const error = outcome.type === 'failed' ? outcome.error : ruleError(point, outcome)
  if (neededFetch)
    findings.warn(path, `was not fully tried on "${point.id}": a trial cannot use fetch. Check it in a preview.`)
  if (outcome.type === 'rendered') {
    for (const warning of outcome.warnings) findings.warn(path, `renders with a warning: ${warning.message}`)
  }
  if (!error) return
  if (ERROR_STATUS[error.code] >= 500) throw error

  const lacksCapability = error.code === 'capability-not-granted'
  if (neededFetch && !lacksCapability) return
  const names = Object.keys(madeUp)
  const hint =
    names.length && !lacksCapability
      ? ` The trial made up a value for ${names.slice(0, 5).join(', ')}: give a setting "examples" to choose it.`
      : ''
  const { line, column } = error.diagnostics[0] ?? findings.placeOf(path)
  const fault: Diagnostic = {
    line,
    column,
    message: `fails on the sample data of "${point.id}": ${error.message}${hint}`,
  }
  // Such an entry would never be given data like the sample.
  if (!lacksCapability && !matchesWhen(manifest.points[point.id]?.when, point.sample)) findings.warnings.push(fault)
  else throw refusal(lacksCapability ? error.code : 'trial-failed', upload.filename, [fault], error.limit)
}

async function call(
  { sandbox, job, upload: { site, limits }, manifest }: Trial,
  point: PointDescription,
  madeUp: Record<string, Json>,
): Promise<{ outcome: Outcome; neededFetch: boolean }> {
  const storage = new MemoryStorage()
  const defaults = Object.entries(manifest.settings).map(([name, schema]) => [name, schema.default])
  // A URL may come from a made-up setting, and then its host says nothing.
  const anyHost = Object.keys(madeUp).length > 0 && manifest.capabilities.some((each) => each.startsWith('fetch:'))
  let neededFetch = false

  const { outcome } = await sandbox.call({
    ...job,
    point: point.id,
    operation: point.kind === 'rule' ? 'run' : 'render',
    input: sampleInput(point, { ...Object.fromEntries(defaults), ...madeUp }),
    rules: renderRules(point, site, manifest),
    async hostCall(name, args) {
      const asked = parseHostCall(name, args, limits)
      if (asked.name !== 'fetch' || !anyHost) requireCapability(manifest.capabilities, capabilityFor(asked))
      if (asked.name === 'service') return sampleAnswer(site, asked.args)
      if (asked.name === 'emit') return null
      if (asked.name !== 'fetch') return storage.answer(asked)
      neededFetch = true
      throw new StandinError('fetch-refused', 'A trial cannot use fetch.')
    },
  })
  return { outcome, neededFetch }
}

/** Why what a rule gave is no result for its point. */
export function ruleError({ kind, resultSchema = {} }: PointDescription, outcome: Outcome): StandinError | undefined {
  if (kind !== 'rule') return undefined
  if (outcome.type !== 'value') {
    return new StandinError('output-invalid', 'A rule cannot call redirect() or notFound(). Return a result.')
  }
  const fault = hostSchemaFault(resultSchema, outcome.value)
  if (!fault) return undefined
  return new StandinError(
    'output-invalid',
    `The rule returned ${quote(outcome.value)}, which the point does not take. ${fault}`,
  )
}
