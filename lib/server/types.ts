import type { Logger } from '../common/logger.js'
import type { PublicOrigin } from '../common/origin.js'
import type { Config } from '../points/config.js'
import type { Lookup, Preview } from '../records/live.js'
import type { Runtime } from '../runtime/types.js'
import type { HostTenants } from '../tenants/host/types.js'
import type { Outage } from './outage.js'

/** Standin in one process. It knows nothing of Next. */
export interface Server {
  readonly config: Config
  /** Set until the store is joined. A store that fails later leaves it unset, since the lookup still holds. */
  readonly outage: Outage | undefined
  /** Resolves when the store is joined or the server is closed. Rejects at a mistake that only the store could show. */
  readonly joined: Promise<void>
  /** Empty during the outage, so look at `outage` before concluding that a tenant does not exist. */
  readonly lookup: Lookup
  /** Reading it during the outage throws `store-unavailable`. */
  readonly runtime: Runtime
  /** As with `runtime`, reading it during the outage throws. */
  readonly hostTenants: HostTenants
  readonly log: Logger
  /** Under `next dev`, the host's points change while the server runs. */
  reconfigure(config: Config): void
  isConsole(hostname: string): boolean
  /** Believes `X-Forwarded-*` from loopback and from the configured proxies, and from nobody else. */
  client(headers: Pick<Headers, 'get'>): PublicOrigin & { address: string }
  /** Null when the token is forged, expired or another tenant's. */
  openPreview(tenantId: string, token: string): Promise<Preview | null>
  /** The URL path of a tenant's asset. */
  assetUrl(tenantId: string, name: string): string
  /** Answers `/standin/*` (the console), `/api/standin/v1/*` and `/api/standin/assets/*`. */
  handle(request: Request): Promise<Response>
  /** Makes readiness answer 503, and begins to write what is buffered. Requests are still served. */
  drain(): void
  /** Finishes running deliveries, writes what is buffered, and ends the workers. It may be called twice. */
  close(): Promise<void>
}
