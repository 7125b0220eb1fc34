/** Every plugin is given all of these. It is the host that refuses what has not been granted. */
import type { Json } from '../common/json.js'
import type { Collection, Context } from '../plugin/types.js'
import { parse } from './bridge.js'
import { callHost } from './host-calls.js'
import { Headers, type HeadersInit } from './web/headers.js'
import { URLSearchParams } from './web/url-search-params.js'

function collection(name: string): Collection<Json> {
  return {
    get: (id) => callHost('storage.get', { collection: name, id }),
    put: async (id, value) => void (await callHost('storage.put', { collection: name, id, value })),
    delete: async (id) => void (await callHost('storage.delete', { collection: name, id })),
    list: (query) => callHost('storage.list', { ...query, collection: name }),
  }
}

export const storage = { collection }

/** An object that has every member, apart from those by which `await` and `JSON.stringify` probe a value. */
function anyMember(member: (name: string) => unknown): object {
  return new Proxy(
    {},
    { get: (_, name) => (typeof name === 'symbol' || name === 'then' || name === 'toJSON' ? undefined : member(name)) },
  )
}

export const services = anyMember((service) =>
  anyMember((method) => (input?: Json) => callHost('service', { service, method, input: input ?? null })),
)

export const emit: Context['emit'] = async (name, data = null) => void (await callHost('emit', { name, data }))

interface FetchInit {
  method?: string
  headers?: HeadersInit
  body?: unknown
}

export async function fetch(url: unknown, { method = 'GET', headers, body = null }: FetchInit = {}): Promise<object> {
  const sent = new Headers(headers)
  const isForm = body instanceof URLSearchParams
  if (body !== null && !isForm && typeof body !== 'string') {
    throw new TypeError('The body of a fetch must be a string or a URLSearchParams. For JSON, use JSON.stringify.')
  }
  if (body !== null && !sent.has('content-type')) {
    sent.set('content-type', `${isForm ? 'application/x-www-form-urlencoded' : 'text/plain'};charset=UTF-8`)
  }
  const response = await callHost('fetch', {
    url: String(url),
    method: method.toUpperCase(),
    headers: [...sent],
    body: body === null ? null : String(body),
  })
  return {
    ok: response.status >= 200 && response.status < 300,
    status: response.status,
    url: response.url,
    headers: new Headers(response.headers),
    text: async () => response.body,
    json: async () => parse(response.body),
  }
}
