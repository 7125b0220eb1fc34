import { headers } from 'next/headers'
import { after } from 'next/server'
import { cache } from 'react'
import type { PageContext, RouteParams, Visitor } from '../points/types.js'
import type { GuestRequest } from '../protocol/call.js'
import { tenantForHost } from '../records/live.js'
import type { RequestScope, Visit } from '../runtime/types.js'
import { type OpenRequest, openRequest, type TenantRequest, unwatchedRequest } from '../server/open-requests.js'
import { hostConfig } from './host-config.js'
import { featuresOf } from './routing/tenant-features.js'
import { isStarted, standin } from './standin.js'
import { resolveTenant } from './tenant.js'

type RequestHeaders = Pick<Headers, 'get'>

/** All that a plugin sees of the headers. `Referer` is left out, because it can hold a preview's token. */
const SHOWN_HEADERS = ['accept', 'accept-language', 'content-type', 'user-agent']
const LANGUAGE_TAG = /^\s*([a-z]{2,3}(-[a-z]{4})?(-([a-z]{2}|\d{3}))?)(?![a-z0-9])/i

/** The request's headers, also on a `force-static` page that is rendered for this request. */
export const requestHeaders = (): Promise<Headers> => (isStarted() ? standin().withRequestVisible(headers) : headers())

/** Gives the open request for these headers, and finds its tenant if the proxy did not run. */
function openRequestFor(given: Headers): OpenRequest | null {
  if (!isStarted() || !given.has('host')) return null
  const { server } = standin()
  const open = openRequest(given) ?? unwatchedRequest(given)
  if (open.tenant === undefined) Object.assign(open, resolveTenant(server, server.client(given).hostname, given))
  return open
}

/** The current request, whether or not it is a tenant's. Null when the page is being prerendered. */
export const anyRequest = cache(async (): Promise<OpenRequest | null> => openRequestFor(await requestHeaders()))

/** Like `anyRequest`, for the host's own code. A `force-static` page hides the request from that, overridden or not. */
export const requestSeenByHost = async (): Promise<OpenRequest | null> => openRequestFor(await headers())

/** The current request if it is a tenant's. */
export async function currentRequest(): Promise<TenantRequest | null> {
  const open = await anyRequest()
  return open?.tenant ? (open as TenantRequest) : null
}

export const visitorOf = cache(async ({ tenant, cookieAfterPost }: TenantRequest): Promise<Visitor | null> => {
  const [config, sent] = await Promise.all([hostConfig(), requestHeaders()])
  const given =
    cookieAfterPost === undefined ? sent : new Headers({ ...Object.fromEntries(sent), cookie: cookieAfterPost })
  return (
    (await standin().withRequestVisible(() => config.visitor?.({ tenant: tenantForHost(tenant), headers: given }))) ??
    null
  )
})

export function pageContext({ tenant, page, url }: TenantRequest, user: Visitor | null): PageContext {
  return { tenant: tenantForHost(tenant), user, params: page?.params ?? {}, query: new URLSearchParams(url?.search) }
}

/** Where the route names the language, `request.locale` comes from there, and not from the visitor's headers. */
export const localeParam = (params: RouteParams): RouteParams[string] | undefined => params.locale ?? params.lang

function guestRequest(
  headers: RequestHeaders,
  { url, page, postedTo, postedType }: TenantRequest,
): GuestRequest | null {
  if (!url) return null
  const shown: Record<string, string> = {}
  for (const name of SHOWN_HEADERS) {
    const value = headers.get(name)
    if (value !== null) shown[name] = value
  }
  if (postedType) shown['content-type'] = postedType
  const params = page?.params ?? {}
  const locale = LANGUAGE_TAG.exec(String(localeParam(params) ?? shown['accept-language']))?.[1] ?? 'en'
  return { method: postedTo ? 'POST' : 'GET', ...url, params, locale, headers: shown }
}

function openScope({ tenant, preview }: TenantRequest): RequestScope | undefined {
  const { runtime, config } = standin().server
  if (!config.services?.length || !(preview || featuresOf(tenant).usesServices)) return undefined
  const scope = runtime.openScope()
  after(() => scope.end())
  return scope
}

/**
 * Another site could make all its visitors fetch a URL that fails, to get a plugin suspended. Such requests get no
 * address, so they all count as one source.
 */
function isEmbeddedElsewhere(headers: RequestHeaders): boolean {
  return /^(cross|same)-site$/.test(headers.get('sec-fetch-site') ?? '') && headers.get('sec-fetch-dest') !== 'document'
}

/** The request as plugins meet it. In a render, the page and its slots share one. */
export const visitOf = cache(async (open: TenantRequest): Promise<Visit> => {
  const { tenant, visitorKey, preview } = open
  const headers = await requestHeaders()
  const { address, host } = standin().server.client(headers)
  return {
    tenant,
    visitorKey,
    preview,
    user: await visitorOf(open),
    request: guestRequest(headers, open),
    address: isEmbeddedElsewhere(headers) ? '' : address,
    host,
    scope: openScope(open),
  }
})
