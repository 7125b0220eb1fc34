import { StandinError } from '../common/errors.js'
import type { Json } from '../common/json.js'
import { requireCapability } from '../inspect/capabilities.js'
import { guestJob } from '../inspect/inspector.js'
import { SampleHost } from '../inspect/sample-host.js'
import { renderRules } from '../inspect/samples.js'
import { resolveSettings } from '../inspect/settings.js'
import { outcomeError } from '../inspect/trial.js'
import type { Inspected, Upload } from '../inspect/types.js'
import type { PointDescription } from '../points/description.js'
import type { FetchRequest, FetchResponse, GuestInput, GuestRequest, Operation } from '../protocol/call.js'
import { checkRedirect } from '../runtime/redirect.js'
import type { GuestLog, Outcome, Sandbox } from '../sandbox/types.js'
import { toHtml } from './html.js'
import { findPoint, formEntries, inputFor } from './input.js'
import type { TestOptions, TestPage, TestPlugin, TestVisit } from './types.js'

export function createTestPlugin(
  sandbox: Sandbox,
  upload: Upload,
  { manifest, program }: Inspected,
  options: TestOptions,
): TestPlugin {
  const { site, filename } = upload
  const { capabilities } = manifest
  const settings = resolveSettings(manifest.settings, options.settings)
  const job = guestJob(upload, program)
  const host = new SampleHost({
    ...upload,
    capabilities,
    services: options.services,
    fetch(request, capability) {
      requireCapability(capabilities, capability)
      return answerFetch(options, request)
    },
  })
  const logs: GuestLog[] = []
  let queue: Promise<unknown> = Promise.resolve()

  async function perform(point: PointDescription, operation: Operation, input: GuestInput): Promise<Outcome> {
    const { outcome, logs: written } = await sandbox.call({
      ...job,
      point: point.id,
      operation,
      input,
      once: operation === 'render' ? { hasSeconds: !!manifest.points[point.id]?.reuseSeconds } : undefined,
      rules: renderRules(point, site, manifest),
      hostCall: (name, args) => host.answer(operation, name, args),
    })
    logs.push(...written)
    const error = outcomeError(point, outcome, operation)
    if (error) {
      const place = error.diagnostics.map(({ line, column }) => `:${line}:${column}`)[0] ?? ''
      throw new StandinError(error.code, `${filename}${place} ${error.message}`, error)
    }
    if (outcome.type !== 'redirect') return outcome
    return { ...outcome, location: checkRedirect(outcome.location, input, capabilities) }
  }

  /** Calls take turns and a failed one is undone, so that each is one unit of work, as on the site. */
  function call(point: PointDescription, operation: Operation, input: GuestInput): Promise<Outcome> {
    let undo: () => void
    const turn = queue.then(() => {
      undo = host.checkpoint()
      return perform(point, operation, input)
    })
    queue = turn.catch(() => undo())
    return turn
  }

  function act(point: PointDescription, visit: TestVisit, post: Pick<GuestRequest, 'form' | 'json'>): Promise<Outcome> {
    if (manifest.points[point.id]?.hasAction) return call(point, 'action', inputFor(point, settings, visit, post))
    throw new StandinError('method-not-allowed', `${manifest.name} has no action for "${point.id}".`)
  }

  return {
    logs,
    emitted: host.emitted,
    async render(id, visit = {}) {
      const point = findPoint(id, ['page', 'slot'], manifest, site)
      return pageOf(await call(point, 'render', inputFor(point, settings, visit)))
    },
    async submit(id, fields, visit = {}) {
      const point = findPoint(id, ['page', 'slot'], manifest, site)
      const outcome = await act(point, visit, { form: await formEntries(fields) })
      if (outcome.type !== 'value') return pageOf(outcome)
      return pageOf(await call(point, 'render', { ...inputFor(point, settings, visit), result: outcome.value }))
    },
    async callAction(id, json, visit = {}) {
      return valueFrom(await act(findPoint(id, ['page', 'slot'], manifest, site), visit, { json }))
    },
    async run(id, visit = {}) {
      const point = findPoint(id, ['rule', 'event'], manifest, site)
      return valueFrom(await call(point, point.kind === 'rule' ? 'run' : 'on', inputFor(point, settings, visit)))
    },
    close: () => sandbox.close(),
  }
}

async function answerFetch({ fetch }: TestOptions, { url, ...init }: FetchRequest): Promise<FetchResponse> {
  if (!fetch)
    throw new StandinError('fetch-refused', 'A test has no network. Give loadPlugin() a "fetch" that answers.')
  const response = await fetch(new Request(url, init))
  return { url, status: response.status, headers: [...response.headers], body: await response.text() }
}

function pageOf(outcome: Outcome): TestPage {
  return {
    html: outcome.type === 'rendered' ? toHtml(outcome.nodes) : '',
    meta: outcome.type === 'rendered' ? outcome.meta : null,
    redirect: outcome.type === 'redirect' ? outcome.location : null,
    notFound: outcome.type === 'not-found',
  }
}

function valueFrom(outcome: Outcome): Json {
  return outcome.type === 'value' ? outcome.value : null
}
