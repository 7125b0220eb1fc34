import { type ErrorCode, isStandinError, StandinError } from '../../common/errors.js'
import type { Json } from '../../common/json.js'
import type { Config } from '../../points/config.js'
import { HOST_ACTION_FIELD } from '../../protocol/call.js'
import { JSON_FIELD, OUTLINE_FIELD, TICKET_FIELD } from '../../protocol/forms.js'
import type { Submission } from '../../render/forms/refill.js'
import type { Posted, TenantRequest } from '../../server/open-requests.js'
import { standin } from '../standin.js'
import { pageContext, visitOf, visitorOf } from '../visit.js'
import { guestBody, type PostBody, parseBody, parseJsonField } from './body.js'
import { reasonsIn } from './refusal.js'
import { formExpired, pagePointOf, pageTarget, slotTarget, type Target } from './targets.js'

/** How a POST ended. `reload` redirects to the page itself. A `failure` is safe to show, and is also the `notice`. */
export type Ending = (Posted & { failure?: StandinError }) | { redirect: string } | { reload: true }

const FAILED = 'Sorry, that could not be completed. Please try again.'
const SHOWN_TO_VISITORS: ErrorCode[] = [
  'too-large',
  'bad-request',
  'method-not-allowed',
  'action-failed',
  'link-expired',
]

const actionFailed = (): StandinError => new StandinError('action-failed', FAILED)

/** Next's `redirect()` and `notFound()` throw errors that say what they want in `digest`. */
function endingOf(thrown: unknown): Ending {
  const [kind, ...parts] = String((thrown as { digest?: unknown } | null)?.digest).split(';')
  if (kind === 'NEXT_REDIRECT') return { redirect: parts.slice(1, -2).join(';') }
  if (kind === 'NEXT_HTTP_ERROR_FALLBACK') return { notFound: true }
  const isShown = isStandinError(thrown) && SHOWN_TO_VISITORS.includes(thrown.code)
  if (!isShown) standin().server.log.error({ err: thrown }, "The host's code failed in a POST")
  const failure = isShown ? thrown : actionFailed()
  return { failure, notice: failure.message, showsOriginal: failure.code !== 'link-expired' }
}

/** Takes one of our own fields out of the body, so that no action sees it. */
function takeField(body: PostBody, name: string): string | undefined {
  if (!('form' in body) || !body.form.has(name)) return undefined
  const value = String(body.form.get(name))
  body.form.delete(name)
  return value
}

/** Runs one of the host's actions. The plugin gets its refusal, but never the form's fields. */
async function runHostAction(target: Target, name: string, form: FormData, submission: Submission): Promise<Ending> {
  const run = target.hostAction(name)
  if (!run) throw new StandinError('bad-request', 'This page has no such action.')
  const reasons = reasonsIn(await run(form))
  if (!reasons) return { reload: true }
  const { error, fieldErrors } = reasons
  return {
    result: { ...(error && { error }), ...(Object.keys(fieldErrors).length > 0 && { fieldErrors }) },
    refusal: error ? { action: name, error } : undefined,
    refused: { ...submission, ...reasons },
  }
}

async function runPluginAction(
  target: Target,
  open: TenantRequest,
  body: PostBody,
  submission: Submission,
): Promise<Ending> {
  if (!target.pluginAction) throw new StandinError('method-not-allowed', FAILED)
  const [visit, fields] = await Promise.all([visitOf(open), guestBody(body)])
  const outcome = await target.pluginAction({ ...visit, request: visit.request && { ...visit.request, ...fields } })
  if (outcome.type === 'redirect') return { redirect: outcome.location }
  if (outcome.type === 'not-found') return { notFound: true }
  if (outcome.type !== 'value') throw actionFailed()
  const reasons = reasonsIn(outcome.value)
  return { result: outcome.value as Json, refused: reasons && { ...submission, ...reasons } }
}

async function runAction(target: Target, open: TenantRequest, body: PostBody): Promise<Ending> {
  const hostAction = takeField(body, HOST_ACTION_FIELD)
  const outline = takeField(body, OUTLINE_FIELD)
  const form = 'form' in body ? body.form : new FormData()
  const typed = [...form].filter((field): field is [string, string] => typeof field[1] === 'string')
  const submission = { hostAction, outline, typed, fieldErrors: {} }
  try {
    if (hostAction !== undefined) return await runHostAction(target, hostAction, form, submission)
    const json = takeField(body, JSON_FIELD)
    return await runPluginAction(target, open, json === undefined ? body : parseJsonField(json), submission)
  } catch (thrown) {
    const ending = endingOf(thrown)
    return 'failure' in ending ? { ...ending, refused: submission } : ending
  }
}

async function checkAndRun(request: Request, config: Config, open: TenantRequest): Promise<Ending> {
  const point = pagePointOf(config, open.page)
  const context = pageContext(open, await visitorOf(open))
  if (point?.access && !(await point.access(context))) return { notFound: true }
  const body = await parseBody(request, open.tenant.limits.bodyBytes)
  const sealed = takeField(body, TICKET_FIELD)
  if (sealed === undefined) return runAction(pageTarget(point, open, context), open, body)

  const ticket = standin().server.runtime.tickets.open(open.tenant.id, context.user?.id, sealed)
  if (!ticket) throw formExpired()
  const ending = await runAction(await slotTarget(config, open, context, ticket), open, body)
  if ('redirect' in ending || 'reload' in ending) return ending
  return { ...(ending.notFound ? endingOf(actionFailed()) : ending), slot: ticket }
}

/** Checks the page's access rule, then runs one action, once. Never rejects. The caller has checked the origin. */
export function runPost(request: Request, config: Config, open: TenantRequest): Promise<Ending> {
  return checkAndRun(request, config, open).catch(endingOf)
}
