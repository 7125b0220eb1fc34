import type { Limits } from '../common/limits.js'
import type { Logger } from '../common/logger.js'
import type { Asset } from '../compiler/types.js'
import type { Inspector } from '../inspect/types.js'
import type { Config } from '../points/config.js'
import type { SiteDescription } from '../points/description.js'
import type { LoadedProgram } from '../sandbox/types.js'
import type { Db, Store } from '../store/types.js'
import type { Lookup } from './live.js'
import type { Channel, NewNotice } from './notify.js'
import type { Vault } from './vault.js'

/**
 * The dependencies of the functions that read and change tenants' records. Those functions validate a request, but
 * leave it to their callers to check who may make it.
 */
export interface Records {
  readonly store: Store
  readonly inspector: Inspector
  readonly log: Logger
  readonly vault: Vault
  /** Normalised, as is `tenantDomain`, under which each tenant has its subdomain. */
  readonly consoleHostname: string
  readonly tenantDomain: string
  /** The base path of the host's URLs: empty, or like `/shop`. */
  readonly basePath: string
  readonly site: SiteDescription
  /** The host's limits. A tenant's own override them. */
  readonly limits: Limits
  readonly lookup: Lookup
  /** Where the host wants its notices. */
  readonly channels: Channel[]
  now(): number
  /** Tells the host, in the background, once `tx` has committed. Give it the transaction of the change. */
  notify(tx: Db, ...notices: NewNotice[]): Promise<void>
  loadProgram(tenantId: string, versionId: string): Promise<LoadedProgram>
  readAsset(tenantId: string, name: string): Promise<Asset | undefined>
  /** Ends a failing rollout in the system's name. Does nothing when it is no longer the one that runs. */
  abortRollout(tenantId: string, pointId: string, rolloutId: string, reason: string): Promise<void>
  /** Takes back a failing version of a shared plugin in the system's name. Does nothing unless its release is recent. */
  stopRelease(name: string, versionId: string, reason: string): Promise<void>
  /**
   * Takes a new configuration. `site` and `limits` change at once, and the promise resolves when the lookup has
   * followed. It never rejects.
   */
  reconfigure(config: Config): Promise<void>
  /** Stops the background work, and leaves the store and the inspector open. */
  close(): Promise<void>
}

/** Who changes which tenant. `actor` is how the audit names them. */
export interface Author {
  tenantId: string
  actor: string
  /** Owns the author's drafts and previews. The admin token has none. */
  accountId?: string
}

export interface UploadedFile {
  filename: string
  bytes: Uint8Array
}
