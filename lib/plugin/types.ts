import type { ReactNode } from 'react'
import type { Json } from '../common/json.js'
import type { StorageQuery } from '../protocol/call.js'

type Awaitable<T> = T | Promise<T>

// biome-ignore lint/suspicious/noExplicitAny: what no generated type describes must not stand in an author's way
export type Untyped = any

/** `standin types` fills this in with a site's `points`, `services` and `components`. */
// biome-ignore lint/suspicious/noEmptyInterface: it is declared in order to be augmented
export interface Site {}

export type SitePart<Part extends string> = Site extends Record<Part, infer Known> ? Known : Record<string, Untyped>

/** A JSON Schema. A setting without a `default` must be given when the plugin is activated. */
export interface Setting {
  type?: 'string' | 'number' | 'integer' | 'boolean' | 'array' | 'object'
  title?: string
  description?: string
  default?: unknown
  /** Encrypted at rest and never shown again. */
  secret?: boolean
  [keyword: string]: unknown
}

export type Capability =
  | 'browser'
  | 'storage'
  | 'events'
  | `service:${keyof SitePart<'services'> & string}`
  | `fetch:${string}`
  | `redirect:${string}`
  | `frame:${string}`
  | `font:${string}`

export interface PluginRequest {
  method: string
  path: string
  params: Record<string, string | string[]>
  query: URLSearchParams
  locale: string
  /** The fields have lower-case names. `get` and `has` take any letter case. */
  headers: Record<string, string | undefined> & Pick<Headers, 'get' | 'has'>
}

export interface Collection<Value> {
  get(id: string): Promise<Value | null>
  put(id: string, value: Value): Promise<void>
  delete(id: string): Promise<void>
  list(query?: StorageQuery): Promise<{ items: { id: string; value: Value }[]; cursor: string | null }>
}

type Write = (...values: unknown[]) => void

export interface Context<Data = Untyped, Settings = Untyped> {
  data: Data
  settings: Settings
  tenant: { id: string; slug: string; name: string }
  user: { id: string; [field: string]: Untyped } | null
  request: PluginRequest
  log: Write & Record<'debug' | 'info' | 'warn' | 'error', Write>
  /** Needs `storage`. */
  storage: { collection<Value = Untyped>(name: string): Collection<Value> }
  /** Each needs `service:<name>`. */
  services: SitePart<'services'>
  /** Needs `fetch:<host>`. */
  fetch(
    url: string | URL,
    init?: { method?: string; headers?: HeadersInit; body?: string | URLSearchParams },
  ): Promise<Pick<Response, 'ok' | 'status' | 'url' | 'headers' | 'text' | 'json'>>
  /** Needs `events`. Listeners extend the point `custom:<name>`. */
  emit(name: string, data?: Json): Promise<void>
}

export type PageProps<Data = Untyped, Settings = Untyped> = Context<Data, Settings> & {
  loaded: Untyped
  result: Untyped
}

type Images = string | { url: string } | (string | { url: string })[]

export interface PageMeta {
  title?: string | { absolute: string }
  description?: string
  keywords?: string | string[]
  robots?:
    | string
    | Partial<Record<'index' | 'follow' | `no${'archive' | 'cache' | 'imageindex' | 'snippet' | 'translate'}`, boolean>>
  alternates?: { canonical?: string }
  openGraph?: {
    title?: string
    description?: string
    type?:
      | 'website'
      | 'article'
      | 'book'
      | 'profile'
      | `music.${'song' | 'album' | 'playlist' | 'radio_station'}`
      | `video.${'movie' | 'episode' | 'tv_show' | 'other'}`
    url?: string
    siteName?: string
    images?: Images
  }
  twitter?: { card?: 'summary' | 'summary_large_image'; title?: string; description?: string; images?: Images }
  icons?: { icon?: string; apple?: string }
}

export interface PageEntry<Data, Settings> {
  component(props: PageProps<Data, Settings>): Awaitable<ReactNode>
  loader?(context: Context<Data, Settings>): unknown
  meta?: PageMeta | ((props: PageProps<Data, Settings>) => Awaitable<PageMeta>)
  /** Shows the page without the site's header and footer, where the point allows it. */
  wholePage?: boolean
  /** For how long a render may be reused although it read the clock, took random values or fetched. */
  reuseSeconds?: number
  /** `form` is empty when the body is JSON, and `json` undefined when it is a form. */
  action?(context: Context<Data, Settings> & { request: { form: FormData; json: Untyped } }): unknown
}

export interface SlotEntry<Data, Settings> {
  component(props: Context<Data, Settings> & { result?: Untyped }): Awaitable<ReactNode>
  /** `data` is what the slot had when the form was rendered. */
  action?: PageEntry<Data, Settings>['action']
  reuseSeconds?: PageEntry<Data, Settings>['reuseSeconds']
  /** Dotted paths into the data, and the value or one of the values that each must have or hold. */
  when?: Record<string, Json>
}

type OutsideRequest<Data, Settings> = Omit<Context<Data, Settings>, 'request'> & { request: PluginRequest | null }

export interface RuleEntry<Data, Result, Settings> {
  run(context: OutsideRequest<Data, Settings>): Awaitable<Result>
}

export interface EventEntry<Data, Settings> {
  on(context: OutsideRequest<Data, Settings> & { event: { id: string; name: string; attempt: number } }): unknown
}

type Entry<Point, Settings> = Point extends { kind: 'page'; data: infer Data }
  ? PageEntry<Data, Settings>
  : Point extends { kind: 'slot'; data: infer Data }
    ? SlotEntry<Data, Settings>
    : Point extends { kind: 'rule'; data: infer Data; result: infer Result }
      ? RuleEntry<Data, Result, Settings>
      : Point extends { kind: 'event'; data: infer Data }
        ? EventEntry<Data, Settings>
        : never

type AnyEntry<Settings> = Partial<
  PageEntry<Untyped, Settings> &
    Pick<SlotEntry<Untyped, Settings>, 'when'> &
    RuleEntry<Untyped, unknown, Settings> &
    EventEntry<Untyped, Settings>
>

type Entries<Settings> = Site extends { points: infer Points }
  ? { [Id in keyof Points]?: Entry<Points[Id], Settings> } & Record<`custom:${string}`, EventEntry<Untyped, Settings>>
  : Record<string, AnyEntry<Settings>>

interface SettingTypes {
  string: string
  number: number
  integer: number
  boolean: boolean
}

type SettingValues<Schemas> = {
  [Name in keyof Schemas]: Schemas[Name] extends { type: infer Type extends keyof SettingTypes }
    ? SettingTypes[Type]
    : Untyped
}

export interface Plugin<Schemas extends Record<string, Setting>> {
  name: string
  description?: string
  settings?: Schemas
  capabilities?: Capability[]
  css?: string
  /** Undoes the host's styles inside the plugin, so that it looks as it would on a page of its own. */
  isolated?: boolean
  points: Entries<SettingValues<NoInfer<Schemas>>>
}
