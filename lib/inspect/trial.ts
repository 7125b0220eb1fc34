import { ERROR_STATUS, StandinError } from '../common/errors.js'
import type { JsonObject } from '../common/json.js'
import { describeReuse } from '../common/reuse.js'
import { isHtmlFilename } from '../compiler/decode.js'
import { type Place, quote, refusal } from '../compiler/diagnostics.js'
import type { PointDescription } from '../points/description.js'
import type { Operation } from '../protocol/call.js'
import type { Remark } from '../render/warnings.js'
import { isDoneOnce, onceCpuMs, reportReuse, type Taken } from '../sandbox/taken.js'
import type { GuestJob, Outcome, Sandbox, SandboxResult } from '../sandbox/types.js'
import { requireCapability } from './capabilities.js'
import type { Findings } from './findings.js'
import { originExplainer } from './origins.js'
import { SampleHost } from './sample-host.js'
import { placeholders, renderRules, sampleInput } from './samples.js'
import { hostSchemaFault } from './schema.js'
import type { Inspected, Manifest, Upload } from './types.js'
import { noActionWarning, offersNoAction } from './unused-actions.js'
import { matchesWhen } from './when.js'

interface Trial {
  sandbox: Sandbox
  job: GuestJob
  upload: Upload
  /** The decoded text of the upload. */
  source: string
  manifest: Manifest
  findings: Findings
}

/** Noting where each element is made takes a few times as long as making it. */
const TRACING_FACTOR = 5

/** Runs each page, slot and rule on its point's sample, with no effect outside. It stops at the first that fails. */
export async function runTrials(trial: Trial): Promise<Inspected['trial']> {
  const { upload, manifest, findings, job } = trial
  const madeUp = placeholders(manifest.settings)
  const { code } = await job.program.load()
  const times: Inspected['trial'] = []
  const withoutAction: PointDescription[] = []
  for (const point of upload.site.points) {
    if (!Object.hasOwn(manifest.points, point.id) || point.kind === 'event') continue
    const { outcome, cpuMs, taken } = await tryPoint(trial, point, madeUp)
    // A trial cannot fetch, so a render that fails for that reason may still be a good one.
    if (point.kind === 'rule' || (outcome.type === 'failed' && !taken.sources.includes('fetch'))) continue
    const seconds = manifest.points[point.id]?.reuseSeconds
    const limitMs = isDoneOnce(taken, !!seconds) ? onceCpuMs(upload.limits) : upload.limits.cpuMs
    times.push({ point: point.id, cpuMs: Math.round(cpuMs * 10) / 10, limitMs, reuse: reportReuse(taken, seconds) })
    if (outcome.type === 'rendered' && offersNoAction(point, outcome, code)) withoutAction.push(point)
  }
  const [first] = withoutAction
  if (first) findings.warn(['points', first.id], noActionWarning(withoutAction, isHtmlFilename(upload.filename)))
  return times
}

function remarksOf(outcome: Outcome): Remark[] {
  if (outcome.type === 'rendered') return outcome.warnings
  const isOfMarkup = outcome.type === 'failed' && /^(output-invalid|react-unsupported)$/.test(outcome.error.code)
  return isOfMarkup ? [{ line: 0, column: 0, ...outcome.error.diagnostics[0], message: outcome.error.message }] : []
}

/** What the validator said of a render, each with the component and the package that it is about. */
async function explain(trial: Trial, point: PointDescription, madeUp: JsonObject, outcome: Outcome): Promise<Remark[]> {
  const { upload, source, job } = trial
  const remarks = remarksOf(outcome)
  // An HTML file has no components.
  if (remarks.length === 0 || isHtmlFilename(upload.filename)) return remarks
  const limits = { ...job.limits, cpuMs: job.limits.cpuMs * TRACING_FACTOR }
  const traced = remarksOf((await call({ ...trial, job: { ...job, limits } }, point, madeUp, true)).outcome)
  const explainOrigin = originExplainer(source, (await job.program.load()).map)
  // A plugin can tell that it is traced, so this may only add to what the first render found.
  return remarks.flatMap((remark) => {
    const same = traced.flatMap(
      ({ message, origin }) => (origin && message === remark.message && explainOrigin(origin)) || [],
    )
    if (same.length === 0) return remark
    return same.map(({ place, text }) => ({ ...remark, ...place, message: remark.message + text }))
  })
}

async function tryPoint(trial: Trial, point: PointDescription, madeUp: JsonObject): Promise<SandboxResult> {
  const { upload, manifest, findings } = trial
  const path = ['points', point.id, point.kind === 'rule' ? 'run' : 'component']
  const { neededFetch, ...result } = await call(trial, point, madeUp)
  const { outcome } = result
  const placed = ({ line, column }: Place): Place => (line > 0 ? { line, column } : findings.placeOf(path))
  const remarks = await explain(trial, point, madeUp, outcome)
  for (const remark of outcome.type === 'rendered' ? remarks : []) {
    findings.warnings.push({ ...placed(remark), message: `renders with a warning: ${remark.message}` })
  }
  for (const message of remarksOnRedirect(outcome, manifest)) findings.warn(path, message)
  if (point.kind === 'slot' && outcome.type === 'rendered' && outcome.meta) {
    const what = outcome.meta.title ? '<title>' : '<meta>'
    findings.warn(path, `has a ${what} in a slot, which is ignored. Only a page can set the title.`)
  }
  if (neededFetch)
    findings.warn(path, `was not fully tried on "${point.id}": a trial cannot fetch. Check it in a preview.`)

  const error = outcomeError(point, outcome)
  if (!error) return result
  if (ERROR_STATUS[error.code] >= 500) throw error
  const [cause = { line: 0, column: 0, ...error.diagnostics[0], message: error.message }] = remarks
  const fault = { ...placed(cause), message: `fails on the sample data of "${point.id}": ${cause.message}` }
  if (error.code === 'capability-not-granted') throw refusal(error.code, upload.filename, [fault])
  if (neededFetch) return result

  if (error.limit === 'cpuMs' && point.kind !== 'rule') fault.message += budgetHint(trial, point, result.taken)
  const names = Object.keys(madeUp).slice(0, 5).join(', ')
  if (names) fault.message += ` (The trial made up a value for ${names}. Give a setting "examples" to choose it.)`
  // An entry whose `when` rules the sample out would never be given such data.
  if (matchesWhen(manifest.points[point.id]?.when, point.sample)) {
    throw refusal('trial-failed', upload.filename, [fault], error.limit)
  }
  findings.warnings.push(fault)
  return result
}

/** Runs the plugin once on the point's sample. With `tracesOrigins`, the guest notes where each element is made. */
async function call(
  { sandbox, job, upload, manifest }: Trial,
  point: PointDescription,
  madeUp: JsonObject,
  tracesOrigins?: true,
): Promise<SandboxResult & { neededFetch: boolean }> {
  const { capabilities, settings } = manifest
  const defaults = Object.fromEntries(Object.entries(settings).map(([name, schema]) => [name, schema.default ?? null]))
  // A URL may come from a made-up setting, so its host cannot be checked against the capabilities.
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
  const result = await sandbox.call({
    ...job,
    point: point.id,
    operation,
    input: { ...sampleInput(point, { ...defaults, ...madeUp }), tracesOrigins },
    once: operation === 'render' ? { hasSeconds: !!manifest.points[point.id]?.reuseSeconds } : undefined,
    locate: true,
    rules: renderRules(point, upload.site, manifest),
    hostCall: (name, args) => host.answer(operation, name, args),
  })
  return withoutTrialRefusal({ ...result, neededFetch })
}

/** A trial cannot fetch, and that refusal says nothing about the plugin's live renders. */
export function withoutTrialRefusal<Result extends SandboxResult & { neededFetch: boolean }>(result: Result): Result {
  const { taken, neededFetch } = result
  const sources = taken.sources.filter((source) => source !== 'refusal')
  return neededFetch ? { ...result, taken: { ...taken, sources } } : result
}

function budgetHint({ upload, manifest }: Trial, point: PointDescription, taken: Taken): string {
  const seconds = manifest.points[point.id]?.reuseSeconds
  const larger = `A render that is the same for every visitor may take ${onceCpuMs(upload.limits)} ms`
  if (isDoneOnce(taken, !!seconds)) return ` (${larger}, and this one passed that too.)`
  return ` (${larger}, but this one is not. ${describeReuse(reportReuse(taken, seconds))})`
}

function remarksOnRedirect(outcome: Outcome, { capabilities }: Manifest): string[] {
  if (outcome.type !== 'redirect' || !URL.canParse(outcome.location)) return []
  // This is only a warning, because the hostname may be one of the tenant's own.
  const capability = `redirect:${new URL(outcome.location).host}`
  if (capabilities.includes(capability)) return []
  return [
    `redirects to ${quote(outcome.location)}. If that is another site, ask for the capability ${quote(capability)}.`,
  ]
}

/** The failure that a call ended in, or why its point cannot take what it ended with. */
export function outcomeError(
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
