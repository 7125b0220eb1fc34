// Runs in the console's browser too, so it imports only the types of the route table.
import { StandinError } from '../common/errors.js'
import { API_PATH } from './paths.js'
import type { Answer, ParamName, Part, RouteKey } from './routes/index.js'
import type { Problem } from './schemas/common.js'

type Field<Name extends string, Value> = [Value] extends [undefined]
  ? unknown
  : object extends Value
    ? Partial<Record<Name, Value>>
    : Record<Name, Value>

/** The path's parameters by name, beside `query` and `body`. */
export type Input<Key extends RouteKey> = Record<ParamName<Key>, string | number> &
  Field<'query', Part<Key, 'query', 'input'>> &
  Field<'body', Part<Key, 'body', 'input'>>

type Arguments<Key extends RouteKey> = object extends Input<Key> ? [input?: Input<Key>] : [input: Input<Key>]

/** `api('GET /tenants/{tenant}/plugins', { tenant: 'acme', query: { q: 'login' } })`. Rejects with a `StandinError`. */
export type Client = <Key extends RouteKey>(key: Key, ...input: Arguments<Key>) => Promise<Answer<Key>>

interface ClientOptions {
  /** The console's origin, followed by the host's base path if it has one. */
  url: string
  token?: string
  fetch?(url: string, init: RequestInit): Promise<Response>
}

interface AnyInput {
  query?: object
  body?: unknown
  [param: string]: unknown
}

/** The path and query of a call, for a link that the browser follows itself. */
export function pathOf<Key extends RouteKey>(key: Key, ...[input]: Arguments<Key>): string {
  const { query = {}, ...params } = (input ?? {}) as AnyInput
  const path = key.replace(/^\w+ /, '').replace(/\{(\w+)\}/g, (_, name) => encodeURIComponent(String(params[name])))
  const search = String(new URLSearchParams(Object.entries(query).filter(([, value]) => value !== undefined)))
  return `${API_PATH}${path}${search && `?${search}`}`
}

function encode(body: unknown): { type?: string; content?: BodyInit } {
  if (body === undefined) return {}
  const isFile = typeof body === 'string' || body instanceof Blob || body instanceof Uint8Array
  if (isFile) return { type: 'application/octet-stream', content: body as BodyInit }
  return { type: 'application/json', content: JSON.stringify(body) }
}

async function decode(response: Response): Promise<unknown> {
  const type = response.headers.get('content-type') ?? ''
  if (type.startsWith('application/problem+json')) {
    const { code, detail, diagnostics, limit }: Problem = await response.json()
    throw new StandinError(code, detail, { diagnostics, limit })
  }
  if (!response.ok || type.startsWith('text/html')) {
    throw new StandinError('internal', `The answer (status ${response.status}) is not from Standin's API.`)
  }
  if (response.status === 204) return undefined
  return type.startsWith('application/json') ? response.json() : response.text()
}

export function createClient({ url, token, fetch: send = fetch }: ClientOptions): Client {
  return async <Key extends RouteKey>(key: Key, ...input: Arguments<Key>) => {
    const { type, content } = encode((input[0] as AnyInput | undefined)?.body)
    const response = await send(url.replace(/\/$/, '') + pathOf(key, ...input), {
      method: key.split(' ')[0],
      headers: { ...(token && { authorization: `Bearer ${token}` }), ...(type && { 'content-type': type }) },
      body: content,
    })
    return (await decode(response)) as Answer<Key>
  }
}
