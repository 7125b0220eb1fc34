import { readCookie } from '../common/cookies.js'
import { problemResponse, StandinError } from '../common/errors.js'
import { openPreview, PREVIEW_COOKIE } from './routing/cookies.js'
import { standin } from './standin.js'
import { resolveTenant } from './tenant.js'

/** A draft's page polls this, to reload at each save. The query's `page` is its path, which may name the tenant. */
export async function previewRevision({ headers, url }: Request): Promise<Response> {
  const { server } = standin()
  const { hostname, secure } = server.client(headers)
  const { tenant } = resolveTenant(server, hostname, headers, new URL(url).searchParams.get('page') ?? '')
  const preview = tenant && (await openPreview(tenant, readCookie(headers, PREVIEW_COOKIE, secure)))
  if (!preview) return problemResponse(new StandinError('not-found', 'There is no such preview.'))
  return Response.json(
    { revision: preview.draftRevision, refusal: preview.draftRefusal },
    { headers: { 'cache-control': 'private, no-store' } },
  )
}
