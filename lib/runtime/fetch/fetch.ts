import { readBody } from '../../common/body.js'
import { isStandinError, StandinError } from '../../common/errors.js'
import { type Limits, limitError } from '../../common/limits.js'
import { requireCapability } from '../../inspect/capabilities.js'
import type { FetchRequest, FetchResponse } from '../../protocol/call.js'
import { type ConnectionRules, openClient } from './connection.js'
import { asOpenFetch } from './open-fetches.js'

interface FetchRules extends ConnectionRules {
  tenantId: string
  grant: string[]
  limits: Limits
}

/**
 * A body is decompressed on libuv's threads, which the host needs too. `fetchBytes` bounds what comes out, but a body
 * can be made to give nothing for ever. So what goes in is bounded as well, with this much to spare.
 */
const SPARE_WIRE_BYTES = 1024 * 1024

const MOST_REDIRECTS = 5
const REDIRECTS = [301, 302, 303, 307, 308]
/** These would let a plugin reach another site at the same address, or confuse the framing of the request. */
const CONNECTION_HEADER =
  /^(host|connection|content-length|transfer-encoding|keep-alive|upgrade|expect|te|trailer|proxy-.*)$/i
/** Only these headers follow a redirect to another origin, because any other may hold a credential. */
const SHAREABLE_HEADER = /^(accept|accept-language|content-type|user-agent)$/i

function refuse(message: string): never {
  throw new StandinError('fetch-refused', message)
}

async function send(request: FetchRequest, rules: FetchRules): Promise<FetchResponse> {
  const { grant, limits, signal } = rules
  const url = new URL(request.url)
  if (url.protocol !== 'https:' && url.protocol !== 'http:') refuse('Only http and https URLs can be fetched.')
  if (url.username || url.password) refuse('A fetched URL must not hold a password. Use an Authorization header.')
  requireCapability(grant, `fetch:${url.host}`)
  const { fetch } = await import('undici')
  const dispatcher = await openClient(url, rules, limits.fetchBytes + SPARE_WIRE_BYTES)
  try {
    const { method, headers, body } = request
    const response = await fetch(url, { method, headers, body, dispatcher, signal, redirect: 'manual' })
    // Neither size limit would apply to the data between two layers of compression.
    if (response.headers.get('content-encoding')?.includes(',')) {
      await response.body?.cancel()
      refuse('The response is compressed more than once.')
    }
    // `Content-Length` is left out of the count: it is the size before decompression, or of no body at all.
    const message = { headers: new Headers(), body: response.body as Request['body'] }
    const bytes = await readBody(message, 'fetchBytes', limits.fetchBytes)
    return {
      url: url.href,
      status: response.status,
      headers: [...response.headers],
      body: new TextDecoder().decode(bytes),
    }
  } finally {
    void dispatcher.destroy()
  }
}

function redirected(request: FetchRequest, { status, headers }: FetchResponse): FetchRequest | undefined {
  const location = REDIRECTS.includes(status) && headers.find(([name]) => name === 'location')?.[1]
  if (!location) return undefined
  const url = new URL(location, request.url)
  const sameOrigin = url.origin === new URL(request.url).origin
  const becomesGet = status === 303 ? request.method !== 'HEAD' : status < 303 && request.method === 'POST'
  return {
    url: url.href,
    method: becomesGet ? 'GET' : request.method,
    headers: request.headers.filter(
      ([name]) => (sameOrigin || SHAREABLE_HEADER.test(name)) && !(becomesGet && /^content-/i.test(name)),
    ),
    body: becomesGet ? null : request.body,
  }
}

async function follow(first: FetchRequest, rules: FetchRules): Promise<FetchResponse> {
  let request = first
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const response = await send(request, rules)
    const next = redirected(request, response)
    if (!next) return response
    request = next
  }
  refuse(`The fetch was redirected more than ${MOST_REDIRECTS} times.`)
}

/** A system error's message names addresses, so only its code is passed on. */
function reasonOf(error: unknown): string {
  const { cause, code, message } = error as NodeJS.ErrnoException
  return cause ? reasonOf(cause) : (code ?? message)
}

/** Fetches for a guest. Each redirect is held to the grant and to the check of addresses, as the first URL is. */
export async function guardedFetch(request: FetchRequest, rules: FetchRules): Promise<FetchResponse> {
  const { fetchMs, fetchBytes } = rules.limits
  if (Buffer.byteLength(request.body ?? '') > fetchBytes) {
    throw limitError('fetchBytes', fetchBytes, 'The body of the fetch is too large')
  }
  const headers = request.headers.filter(([name]) => !CONNECTION_HEADER.test(name))
  const abort = new AbortController()
  const timer = setTimeout(() => abort.abort(limitError('fetchMs', fetchMs, 'The fetch took too long')), fetchMs)
  const signal = AbortSignal.any([abort.signal, rules.signal])
  // The caller does not wait for a connection that is still being made.
  const aborted = new Promise<never>((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)))
  try {
    const first = { ...request, method: request.method.toUpperCase(), headers }
    const fetching = asOpenFetch(rules.tenantId, signal, () => follow(first, { ...rules, signal }))
    return await Promise.race([fetching, aborted])
  } catch (error) {
    if (isStandinError(error)) throw error
    throw new StandinError('host-call-failed', `The fetch of ${new URL(request.url).host} failed: ${reasonOf(error)}.`)
  } finally {
    clearTimeout(timer)
  }
}
