import { StandinError } from '../../common/errors.js'
import type { Json } from '../../common/json.js'
import type { PageContext, PagePoint } from '../../points/types.js'
import { HOST_ACTION_FIELD } from '../../protocol/call.js'
import type { Posted, TenantRequest } from '../../server/open-requests.js'
import { standin } from '../standin.js'
import { pageContext, visitOf, visitorOf } from '../visit.js'
import { guestBody, type PostBody, parseBody } from './body.js'

/** `reload` is a redirect to the page itself. */
export type Ending = Posted | { redirect: string } | { reload: true }

const FAILED = 'Sorry, that could not be completed. Please try again.'

export const actionFailed = (): StandinError => new StandinError('action-failed', FAILED)

/** The form's fields stay on the host's side. */
async function runHostAction(point: PagePoint, name: string, context: PageContext, form: FormData): Promise<Ending> {
  const action = point.actions && Object.hasOwn(point.actions, name) ? point.actions[name] : undefined
  if (!action) throw new StandinError('bad-request', 'This page has no such action.')
  form.delete(HOST_ACTION_FIELD)
  const error = (await action.run({ ...context, form }))?.error
  return error ? { refusal: { action: name, error }, result: { error } } : { reload: true }
}

async function runPluginAction(
  point: PagePoint,
  open: TenantRequest,
  context: PageContext,
  body: PostBody,
): Promise<Ending> {
  const plugin = open.page?.plugin
  if (!plugin?.manifest.points[point.id]?.hasAction) throw new StandinError('method-not-allowed', FAILED)
  const [visit, data, fields] = await Promise.all([visitOf(open), point.load?.(context), guestBody(body)])
  const request = visit.request && { ...visit.request, ...fields }
  const outcome = await standin().server.runtime.act({ ...visit, request }, point, plugin, data)
  if (outcome.type === 'value') return { result: outcome.value as Json }
  if (outcome.type === 'redirect') return { redirect: outcome.location }
  if (outcome.type === 'not-found') return { notFound: true }
  throw actionFailed()
}

/** Checks the point's access rule, then runs one action, once. A `StandinError` from here is fit for a visitor. */
export async function runPost(request: Request, point: PagePoint, open: TenantRequest): Promise<Ending> {
  const context = pageContext(open, await visitorOf(open))
  if (point.access && !(await point.access(context))) return { notFound: true }
  const body = await parseBody(request, open.tenant.limits.bodyBytes)
  if ('form' in body && body.form.has(HOST_ACTION_FIELD)) {
    return runHostAction(point, String(body.form.get(HOST_ACTION_FIELD)), context, body.form)
  }
  return runPluginAction(point, open, context, body)
}
