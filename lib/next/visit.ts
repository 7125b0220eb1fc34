import { headers } from 'next/headers'
import { after } from 'next/server'
import { cache } from 'react'
import type { PageContext, RouteParams, Tenant, Visitor } from '../points/types.js'
import type { GuestRequest } from '../protocol/call.js'
import type { LiveTenant } from '../records/live.js'
import type { RequestScope, Visit } from '../runtime/types.js'
import { hostConfig } from './host-config.js'
import type { Pass } from './pass.js'
import { traitsOf } from './routing/tenant-features.js'
import { isStarted, standin } from './standin.js'
import { resolveTenant } from './tenant.js'

type RequestHeaders = Pick<Headers, 'get'>

/** All that a plugin sees of the headers. `Referer` is left out, because it can hold a preview's token. */
const SHOWN_HEADERS = ['accept', 'accept-language', 'content-type', 'user-agent']
const LANGUAGE_TAG = /^\s*([a-z]{2,3}(-[a-z]{4})?(-([a-z]{2}|\d{3}))?)(?![a-z0-9])/i

export interface Arrival extends Pick<Pass, 'tenant' | 'visitorKey' | 'preview'> {
  headers: RequestHeaders
  /** Absent where the proxy did not run. */
  pass: Pass | undefined
}

/** The current request, or null when it is no tenant's or the page is being prerendered. */
export const currentArrival = cache(async (): Promise<Arrival | null> => {
  const given = await headers()
  if (!isStarted() || !given.has('host')) return null
  const { server, passes } = standin()
  const pass = passes.read(given)
  const tenant = pass?.tenant ?? resolveTenant(server, server.client(given).hostname, given)
  if (!tenant) return null
  return { tenant, visitorKey: pass?.visitorKey ?? null, preview: pass?.preview ?? null, headers: given, pass }
})

export const plainTenant = ({ id, slug, name }: LiveTenant): Tenant => ({ id, slug, name })

export const visitorOf = cache(async ({ tenant, headers }: Arrival): Promise<Visitor | null> => {
  return (await (await hostConfig()).visitor?.({ tenant: plainTenant(tenant), headers })) ?? null
})

export function pageContext(
  { tenant }: Arrival,
  user: Visitor | null,
  params: RouteParams,
  query: URLSearchParams,
): PageContext {
  return { tenant: plainTenant(tenant), user, params, query }
}

function guestRequest(headers: RequestHeaders, { path, search, page, posted, postedTo }: Pass): GuestRequest {
  const shown: Record<string, string> = {}
  for (const name of SHOWN_HEADERS) {
    const value = headers.get(name)
    if (value !== null) shown[name] = value
  }
  const params = page?.params ?? {}
  const locale = LANGUAGE_TAG.exec(String(params.locale ?? params.lang ?? shown['accept-language']))?.[1] ?? 'en'
  return { method: posted || postedTo ? 'POST' : 'GET', path, params, search, locale, headers: shown }
}

function openScope({ tenant, preview }: Arrival): RequestScope | undefined {
  const { runtime, config } = standin().server
  if (!config.services?.length || !(preview || traitsOf(tenant).usesServices)) return undefined
  const scope = runtime.openScope()
  after(() => scope.end())
  return scope
}

/** Another site can have all its visitors fetch a URL that fails. They then count as one, and suspend nothing. */
function isEmbeddedElsewhere(headers: RequestHeaders): boolean {
  return /^(cross|same)-site$/.test(headers.get('sec-fetch-site') ?? '') && headers.get('sec-fetch-dest') !== 'document'
}

/** The request as plugins meet it. In a render, the page and its slots share one. */
export const visitOf = cache(async (arrival: Arrival): Promise<Visit> => {
  const { tenant, visitorKey, preview, headers, pass } = arrival
  const { address, host } = standin().server.client(headers)
  return {
    tenant,
    visitorKey,
    preview,
    user: await visitorOf(arrival),
    request: pass ? guestRequest(headers, pass) : null,
    address: isEmbeddedElsewhere(headers) ? '' : address,
    host,
    scope: openScope(arrival),
  }
})
