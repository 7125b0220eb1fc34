/** All that the host and the guest agree on. Only JSON crosses, and nothing that a guest sends is trusted. */
import type { Json, JsonObject } from '../common/json.js'

export interface GuestRequest {
  method: string
  /** The public path. */
  path: string
  params: Record<string, string | string[]>
  /** The query string, without `?`. The plugin sees it as `query`. */
  search: string
  locale: string
  /** Lower-case names, from an allow-list. */
  headers: Record<string, string>
  form?: [name: string, value: string | GuestFile][]
  json?: Json
}

export interface GuestFile {
  name: string
  type: string
  base64: string
}

export interface GuestInput {
  /** Anything that `JSON.stringify` takes. */
  data: unknown
  settings: JsonObject
  tenant: { id: string; slug: string; name: string }
  user: JsonObject | null
  /** Null for an event, and for a rule that is called outside a request. */
  request: GuestRequest | null
  /** Decides the prefixes of `useId`, as `idDigits` writes it. Without it they are random. */
  ids?: string
  /** The value of the action that this render follows. */
  result?: Json
  /** A host action's refusal, which the `<Form>` of that action shows. */
  refusal?: { action: string; error: string }
  /** Set by a trial, as `origins.ts` describes. */
  tracesOrigins?: boolean
  /** For an event: `id` is the same in every attempt. */
  event?: { id: string; name: string; attempt: number }
}

/** `render` runs `loader`, `meta` and `component` in one call. The others run the function of their name. */
export type Operation = 'render' | 'action' | 'run' | 'on'

/** The hidden field by which `<Form action="signIn">` names its host action. */
export const HOST_ACTION_FIELD = '$standin-action'

export interface StorageQuery {
  /** Top-level fields and the values that they must equal. */
  where?: Record<string, string | number | boolean | null>
  /** By id. */
  order?: 'asc' | 'desc'
  limit?: number
  cursor?: string
}

export interface FetchRequest {
  url: string
  method: string
  headers: [string, string][]
  body: string | null
}

export interface FetchResponse {
  url: string
  status: number
  headers: [string, string][]
  body: string
}

/** What a guest may ask of the host, and the answers. A guest can send anything: the host checks every argument. */
export interface HostCalls {
  'storage.get': { args: { collection: string; id: string }; answer: Json }
  'storage.put': { args: { collection: string; id: string; value: Json }; answer: null }
  'storage.delete': { args: { collection: string; id: string }; answer: null }
  'storage.list': {
    args: { collection: string } & StorageQuery
    answer: { items: { id: string; value: Json }[]; cursor: string | null }
  }
  service: { args: { service: string; method: string; input: Json }; answer: Json }
  fetch: { args: FetchRequest; answer: FetchResponse }
  emit: { args: { name: string; data: Json }; answer: null }
}

/** The modules that a plugin may import. Compiled code gets them from the `require` that it is given. */
export const GUEST_MODULES = [
  'standin/plugin',
  'react',
  'react/jsx-runtime',
  'react/jsx-dev-runtime',
  'react-dom',
  'react-dom/client',
  'next/link',
  'next/image',
  'next/dynamic',
  'next/navigation',
  'next/head',
  'next/script',
] as const

/** The module that hoisted JSX calls. Only the compiler writes this import. */
export const TEMPLATE_MODULE = 'standin/template'
