import type { ComponentType, ReactNode } from 'react'
import type { z } from 'zod'
import type { Json } from '../common/json.js'

type Awaitable<T> = T | Promise<T>

export interface Tenant {
  /** Never changes and is never reused. */
  id: string
  slug: string
  name: string
  /** Its id in the host's own database, as text, if it was saved through `standin/tenants`. Plugins do not see it. */
  externalId?: string
}

/** A tenant's id in the host's own database. A number and its digits as a string are the same id. */
export type ExternalId = string | number | bigint

/** How the host's code names a tenant: by its slug, or by the host's own id. A missing id names no tenant. */
export type TenantRef = string | { externalId: ExternalId | null | undefined }

/** A signed-in visitor. Plugins see every field as `user`. */
export interface Visitor {
  id: string
  [field: string]: Json
}

export type RouteParams = Record<string, string | string[]>

/** What the host's own functions on a page point are given. */
export interface PageContext {
  tenant: Tenant
  user: Visitor | null
  /** Decoded. */
  params: RouteParams
  query: URLSearchParams
}

/** Why a host action did not accept a form. The form then keeps what was typed. */
export interface Refusal {
  /** Shown at the top of the form. */
  error?: string
  /** Shown at the fields of these names. */
  fieldErrors?: Record<string, string | string[] | undefined>
}

export interface HostAction<Context = PageContext> {
  description: string
  /** It may set cookies, revalidate, and call Next's `redirect()`. */
  run(context: Context & { form: FormData }): Awaitable<Refusal | undefined>
}

/** What a slot's host actions are given. */
export interface SlotContext<Data> {
  tenant: Tenant
  user: Visitor | null
  /** What the slot gave its plugins when the form was rendered, after a round trip through JSON. */
  data: Data
}

interface PointBase<Data> {
  id: string
  /** What the console calls it, such as "Sign-in page". Without one, it shows the id. */
  title?: string
  description: string
  /** Plugins get only the fields that this schema names. */
  data?: z.ZodType<Data>
  /** What uploads are tried on. Required with `data`. */
  sample?: NoInfer<Data>
}

export interface PagePoint<Data = unknown> extends PointBase<Data> {
  kind: 'page'
  /** As the folders of `app` spell it, without groups: `/products/[id]`. */
  route: string
  /** Where visitors find the page, if the host's proxy rewrites that path to `route`. It may use the route's params. */
  publicPath?: string
  /** Params for trial renders. A param left out is `sample`. */
  sampleParams?: RouteParams
  /** Checked before the original and before any plugin code. False gives a 404; it may also call `redirect()`. */
  access?(context: PageContext): Awaitable<boolean>
  /** Decides in place of `access` for a request of no tenant, which is then served the original. Without it, a 404. */
  accessWithoutTenant?(context: Pick<PageContext, 'params' | 'query'>): Awaitable<boolean>
  load?(context: PageContext): Awaitable<NoInfer<Data>>
  /**
   * Says that `load` gives all of a tenant's visitors the same at one URL, and that this may be kept for as long as the
   * prerendered original is. An override can then be served without `load` being called.
   */
  staticData?: boolean
  actions?: Record<string, HostAction>
  /**
   * The origins, such as `https://pay.example`, whose pages may post to this page's actions, or `'any'`. A POST from any
   * other site gets the page, and runs no action.
   */
  allowPostsFrom?: string[] | 'any'
  /** Lets a plugin ask to be shown without the layouts' header and footer. The layouts still run. */
  allowWholePage?: boolean
  /** Elements that the layouts leave open around the page and that limit what may nest in them, such as `form`. */
  within?: string[]
}

export interface SlotPoint<Data = unknown> extends PointBase<Data> {
  kind: 'slot'
  actions?: Record<string, HostAction<SlotContext<NoInfer<Data>>>>
  /** Elements that are open around the slot and that limit what may nest in them, such as `form`, `p` or `a`. */
  within?: string[]
}

export interface RulePoint<Data = unknown, Result = unknown> extends PointBase<Data> {
  kind: 'rule'
  result: z.ZodType<Result>
  /** Whether a plugin's rule that fails is left out, or makes the call throw `rule-blocked`. */
  onFailure: 'skip' | 'block'
  /** The host's own rule. It runs first. */
  builtIn?(context: { data: NoInfer<Data>; tenant: Tenant }): Awaitable<NoInfer<Result>>
}

export interface EventPoint<Data = unknown> extends PointBase<Data> {
  kind: 'event'
}

export type Point = PagePoint | SlotPoint | RulePoint | EventPoint
export type PointKind = Point['kind']

export interface ServiceMethod<Instance = unknown, Input = unknown, Output = unknown> {
  description: string
  input: z.ZodType<Input>
  output: z.ZodType<Output>
  run(input: Input, context: { instance: Instance; tenant: Tenant; user: Visitor | null }): Awaitable<NoInfer<Output>>
  /** Stands in for `run` in trial renders and previews. It must have no side effects. */
  sample(input: Input): NoInfer<Output>
  /** The answer of `sample` to this input is what `standin check` and `standin/testing` use offline. */
  sampleInput: NoInfer<Input>
}

export interface Service<Instance = unknown> {
  name: string
  description: string
  /** An instance is made at the first call, and disposed when the request or the application ends. */
  lifetime: 'request' | 'application'
  /** `tenant` is null for an instance of application lifetime, which all tenants share. */
  create?(scope: { tenant: Tenant | null }): Awaitable<Instance>
  dispose?(instance: Instance): Awaitable<void>
  methods: Record<string, ServiceMethod<Instance>>
}

export interface HostComponent<Props = unknown> {
  name: string
  description: string
  /** Without `children`. */
  props: z.ZodType<Props>
  component: ComponentType<NoInfer<Props> & { children?: ReactNode }>
  /** Whether plugins may give it children. It must then place them where any content may stand, as in a `div`. */
  children?: boolean
  /**
   * The tags that it renders and that limit where it may stand, such as `['button']`. Left out, it is taken to hold any,
   * and plugins cannot put it inside a form, a link or a paragraph.
   */
  elements?: string[]
}
