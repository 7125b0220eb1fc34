import type { Auth, Caller, Source } from '../auth/types.js'
import type { Logger } from '../common/logger.js'
import type { PublicOrigin } from '../common/origin.js'
import type { Config } from '../points/config.js'
import type { Tenant } from '../points/types.js'
import type { Author, Records } from '../records/types.js'
import type { Runtime } from '../runtime/types.js'
import type { Addresses } from './addresses.js'
import type { Answer, ParamName, Part, ROUTES, RouteKey } from './routes/index.js'

export interface Metrics {
  observeRequest(route: RouteKey, status: number, seconds: number): void
  text(): Promise<string>
}

/** What the handlers work with. */
export interface Services {
  auth: Auth
  records: Records
  runtime: Runtime
  addresses: Addresses
  log: Logger
  config(): Config
  client(headers: Pick<Headers, 'get'>): PublicOrigin & { address: string }
  isDraining(): boolean
  metrics: Metrics
  metricsToken: string | undefined
}

/** What a handler may change about its answer, beside the body. */
export interface Reply {
  status: number
  headers: Headers
}

/** A request that has passed its route's permission and schemas. */
interface Call<Key extends RouteKey> {
  params: Record<ParamName<Key>, string>
  query: Part<Key, 'query', 'output'>
  body: Part<Key, 'body', 'output'>
  caller: (typeof ROUTES)[Key]['permission'] extends 'public' | 'metrics' ? undefined : Caller
  tenant: 'tenant' extends ParamName<Key> ? Tenant : undefined
  /** The caller and the tenant, as the author of a change. */
  by: 'tenant' extends ParamName<Key> ? Author : undefined
  source: Source & PublicOrigin
  reply: Reply
}

export type Handlers<Routes> = {
  [Key in keyof Routes & RouteKey]: (
    call: Call<Key>,
    services: Services,
  ) => Answer<Key, 'output'> | Promise<Answer<Key, 'output'>>
}
