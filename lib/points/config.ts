import { StandinError } from '../common/errors.js'
import { DEFAULT_LIMITS, type Limits } from '../common/limits.js'
import type { Cdn } from './cdn.js'
import { parsePointData } from './data.js'
import type { Notice } from './notices.js'
import { zodSchemaFault } from './schema.js'
import type { HostComponent, PagePoint, Point, Service, Tenant, TenantRef, Visitor } from './types.js'

type Awaitable<T> = T | Promise<T>

/** Someone whom the host's own sign-in lets into the console. */
export interface ConsoleUser {
  email: string
  name?: string
  platformAdmin?: boolean
  /** By tenant slug. */
  roles?: Record<string, 'admin' | 'developer'>
  /** By the tenant's id in the host's own database. */
  rolesByExternalId?: Record<string, 'admin' | 'developer'>
}

/** What an empty store starts with. */
export interface Seed {
  tenants: {
    slug: string
    name: string
    /**
     * Plugins from the tenant's drop folder, or as `shared:<name>` from the folder `_shared`, by point. They follow
     * `latest`, with all they ask for granted.
     */
    activations?: Record<string, string[]>
  }[]
  /** The plugins in the folder `_shared` of which tenants may start a copy. */
  copyable?: string[]
  users?: (ConsoleUser & { password: string })[]
}

export interface Config {
  points: Point[]
  services?: Service[]
  components?: HostComponent[]
  limits?: Partial<Limits>
  /** `false` renders a plugin anew for every request. `bytes` bounds the renders that a server keeps, 16 MiB by default. */
  reuse?: false | { bytes?: number }
  /**
   * How a request's tenant is recognised: by subdomain or custom domain (the default), by the first segment of the
   * path, or by a function that returns a slug or `{ externalId }`. The function runs on every request and must do no
   * I/O.
   */
  tenant?:
    | 'hostname'
    | 'path'
    | ((request: { hostname: string; headers: Pick<Headers, 'get'> }) => TenantRef | null | undefined)
  /**
   * The address of a tenant's site, for previews and the console's links, such as `https://app.example.com/acme`.
   * Without it, or with null, that is the tenant's subdomain or path prefix. It must do no I/O.
   */
  tenantUrl?(tenant: Tenant & { domains: string[] }): string | null | undefined
  /** What a hostname gets that is neither a tenant's nor the console's. The default is `original`. */
  unknownHost?: 'original' | 'not-found'
  /** Who is signed in to a tenant's site. */
  visitor?(request: { tenant: Tenant; headers: Pick<Headers, 'get'> }): Awaitable<Visitor | null>
  /** The host's own sign-in for the console. With null, Standin's own sessions and tokens are tried. */
  consoleUser?(request: Request): Awaitable<ConsoleUser | null>
  /**
   * Told of what someone should hear about, such as a suspension or an invitation, so that the host can send its own
   * mail. It runs on one server, outside any request. If it throws, it is called again later with the same `id`.
   */
  onNotice?(notice: Notice): unknown
  /** Lets a CDN cache the overrides that are the same for all visitors. Without it, they are `private`. */
  cdn?: Cdn
  /** Private addresses or CIDR ranges that plugins' `fetch` may reach. */
  allowedPrivateAddresses?: string[]
  seed?: Seed
}

export const POINT_ID = /^[a-z][a-z0-9]*([.-][a-z0-9]+)*$/
const IDENTIFIER = /^[A-Za-z][A-Za-z0-9]*$/

function refuse(message: string): never {
  throw new StandinError('config-invalid', `standin.config: ${message}`)
}

function checkNames(what: string, names: string[], shape: RegExp, example: string): void {
  const seen = new Set<string>()
  for (const name of names) {
    if (!shape.test(name)) refuse(`"${name}" cannot name a ${what}. Write it like "${example}".`)
    if (seen.has(name)) refuse(`the ${what} "${name}" is declared twice.`)
    seen.add(name)
  }
}

function checkSchemas({ points, services = [], components = [] }: Config): void {
  const check = (place: string, schema: unknown): void => {
    const fault = zodSchemaFault(schema)
    if (fault) refuse(`${place} ${fault}`)
  }
  for (const point of points) {
    if (point.data) check(`"data" of the point "${point.id}"`, point.data)
    if (point.kind === 'rule') check(`"result" of the point "${point.id}"`, point.result)
  }
  for (const { name, methods } of services) {
    for (const [method, { input, output }] of Object.entries(methods)) {
      check(`"input" of ${name}.${method}`, input)
      check(`"output" of ${name}.${method}`, output)
    }
  }
  for (const { name, props } of components) check(`"props" of the component "${name}"`, props)
}

function checkPublicPath({ id, route, publicPath }: PagePoint): void {
  if (publicPath === undefined) return
  if (!/^\/(?!\/)[^?#\\\s]*$/.test(publicPath)) {
    refuse(`"${publicPath}" cannot be the publicPath of "${id}". Write a path, like "/" or "/products/[id]".`)
  }
  const stray = publicPath.split('/').find((segment) => segment.includes('[') && !route.split('/').includes(segment))
  if (stray) refuse(`the publicPath of "${id}" has ${stray}, which is not in its route "${route}".`)
}

function checkReuse({ reuse = {} }: Config): void {
  const isBytes = (bytes = 1): boolean => Number.isSafeInteger(bytes) && bytes > 0
  if (reuse === false || (reuse && typeof reuse === 'object' && isBytes(reuse.bytes))) return
  refuse('"reuse" must be false, or { bytes } with a whole number above 0.')
}

function checkCdn({ cdn }: Config): void {
  if (!cdn) return
  if (!Number.isSafeInteger(cdn.seconds) || cdn.seconds < 1) refuse('cdn.seconds must be a whole number above 0.')
  if (typeof cdn.purge !== 'function') refuse('cdn.purge must be a function, or an activation would not show.')
}

/** Checks the configuration, so that a mistake stops the application when it starts. */
export function defineConfig(config: Config): Config {
  const { points, services = [], components = [], limits = {} } = config
  const routes = points.flatMap((point) => (point.kind === 'page' ? point.route : []))
  checkNames(
    'point',
    points.map(({ id }) => id),
    POINT_ID,
    'product.aside',
  )
  checkNames('route', routes, /^\/(.*[^/])?$/, '/products/[id]')
  checkNames(
    'service',
    services.map(({ name }) => name),
    IDENTIFIER,
    'inventory',
  )
  checkNames(
    'component',
    components.map(({ name }) => name),
    IDENTIFIER,
    'ProductCard',
  )
  checkSchemas(config)
  checkCdn(config)
  if (config.onNotice && typeof config.onNotice !== 'function') refuse('onNotice must be a function.')
  for (const point of points) {
    if (point.data && point.sample === undefined) refuse(`the point "${point.id}" has data but no sample.`)
    if (point.kind === 'page' && point.data && !point.load) refuse(`the point "${point.id}" has data but no load().`)
    if (point.kind === 'page') checkPublicPath(point)
    parsePointData(point, point.sample)
  }
  checkReuse(config)
  for (const [name, value] of Object.entries(limits)) {
    if (!Object.hasOwn(DEFAULT_LIMITS, name)) refuse(`"${name}" is not a limit.`)
    if (!Number.isSafeInteger(value) || value < 1) refuse(`the limit ${name} must be a whole number above 0.`)
  }
  return config
}
