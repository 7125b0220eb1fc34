import type { Json, JsonObject } from '../common/json.js'
import type { Limits } from '../common/limits.js'
import type { SiteDescription } from '../points/description.js'
import type { PageMeta } from '../render/types.js'
import type { GuestLog } from '../sandbox/types.js'

export interface TestOptions {
  /** The default is `.standin/site.json` in the plugin's folder or in the nearest one above it. */
  site?: SiteDescription
  settings?: JsonObject
  /** The files of shared libraries: `{ 'ui@1.2.0': './ui.tsx' }`. */
  libraries?: Record<string, string | URL>
  /** Answers in place of the samples: `{ inventory: { stock: (input) => 0 } }`. */
  services?: Record<string, Record<string, (input: never) => Json | Promise<Json>>>
  /** Answers the plugin's `fetch`. Nothing ever goes to the network. */
  fetch?(request: Request): Response | Promise<Response>
  limits?: Partial<Limits>
}

/** Whatever is left out comes from the point's sample. */
export interface TestVisit {
  data?: unknown
  user?: ({ id: string } & JsonObject) | null
  params?: Record<string, string | string[]>
  query?: string | Record<string, string>
  locale?: string
}

export interface TestPage {
  /** `<Original />` shows as `<standin-original>`, and a host component as `<standin-component name="…">`. */
  html: string
  meta: PageMeta | null
  /** Where `redirect()` leads. */
  redirect: string | null
  notFound: boolean
}

/** Each call starts from fresh state, as on the site; only storage is kept. A plugin's failure rejects. */
export interface TestPlugin {
  render(point: string, visit?: TestVisit): Promise<TestPage>
  /** Posts a form to the page's `action`, and renders the page that follows. */
  submit(point: string, fields: Record<string, string | string[]> | FormData, visit?: TestVisit): Promise<TestPage>
  /** Does what `callAction` does in an island. */
  callAction(point: string, json: Json, visit?: TestVisit): Promise<Json>
  /** Runs a rule and gives its result, or delivers an event. */
  run(point: string, visit?: TestVisit): Promise<Json>
  /** What the plugin has logged and emitted so far. */
  readonly logs: GuestLog[]
  readonly emitted: { name: string; data: Json }[]
  close(): Promise<void>
}
