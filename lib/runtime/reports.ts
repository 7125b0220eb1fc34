/** What the runtime tells the API. Times are milliseconds since the epoch. `actor` is for the audit. */

import type { Json } from '../common/json.js'
import type { PointKind } from '../points/types.js'
import type { LivePlugin } from '../records/live.js'
import type { GuestLog } from '../sandbox/types.js'
import type { Page, PageQuery } from '../store/queries.js'

export type Side = LivePlugin['side']

export interface Filter {
  plugin?: string
  version?: number
  point?: string
  side?: Side
}

interface LogLine {
  id: string
  at: number
  plugin: string
  /** 0 for a draft. */
  version: number
  point: string
  side: Side
  level: GuestLog['level']
  /** The error code of a failure. Null for what the plugin logged itself. */
  code: string | null
  message: string
  line: number | null
  column: number | null
}

export interface LogQuery extends PageQuery, Filter {
  /** This level and those above it. */
  level?: GuestLog['level']
  /** To follow the log, pass the `tail` of the previous answer. Only newer lines are given, oldest first. */
  after?: string
}

export interface Logs {
  /** Newest first, except with `after`. */
  list(tenantId: string, query: LogQuery): Promise<Page<LogLine> & { tail: string }>
}

export interface Figures {
  requests: number
  failures: number
  /** In milliseconds. Null without requests. */
  p50: number | null
  p95: number | null
}

export interface Stats {
  total: Figures
  stepMinutes: number
  /** At most 60 steps, oldest first, with no gaps. */
  series: (Figures & { at: number })[]
}

/** One live plugin at one point. */
export interface PluginHealth {
  point: string
  plugin: string
  version: number
  side: Side
  state: 'healthy' | 'failing' | 'suspended'
  /** When a suspended version is tried again. */
  retryAt: number | null
  /** The failure that suspended it. */
  reason: { code: string; message: string } | null
}

/** The state of a live plugin, with the recent figures by which it is judged. */
export interface Condition extends Pick<PluginHealth, 'state' | 'retryAt' | 'reason'> {
  figures: Figures
  /** The version's figures over all tenants and points. The same version gives the same object. */
  versionFigures: Figures
}

/** The health of all tenants' plugins at one moment. It answers from memory. */
export interface HealthBoard {
  conditionOf(tenantId: string, pointId: string, plugin: LivePlugin): Condition
  /** Stands for one reading of the store. Conditions from the same reading keep their figures up to date by themselves. */
  readonly reading: object
  /** The ids of the tenants whose conditions must be asked for again since the last call on this reading. */
  takeChanged(): Iterable<string>
}

export interface Health {
  board(): Promise<HealthBoard>
  /** `minutes` is how far back to look. A week is kept. */
  stats(tenantId: string, query: Filter & { minutes: number }): Promise<Stats>
  /** Every plugin that is live for the tenant, on both sides of rollouts. */
  points(tenantId: string): Promise<PluginHealth[]>
  /** Both sides since the rollout began. Null when the point has none. */
  rollout(tenantId: string, pointId: string): Promise<{ stable: Figures; rollout: Figures } | null>
  /** Ends the suspensions of a plugin, or of one version, on every server. Gives how many there were. */
  resume(tenantId: string, target: { plugin: string; version?: number }, actor: string): Promise<number>
}

export interface Delivery {
  id: string
  /** The same for every listener and attempt. */
  eventId: string
  point: string
  plugin: string
  data: Json
  state: 'pending' | 'failed'
  attempts: number
  /** The error of the last attempt. */
  error: { code: string; message: string } | null
  createdAt: number
  /** When it is tried next, or when it was given up. */
  dueAt: number
}

export interface Deliveries {
  /** Newest first. Those that succeeded are not kept. */
  list(tenantId: string, query: PageQuery & { state?: Delivery['state'] }): Promise<Page<Delivery>>
  /** Queues a failed delivery again, or all of them without an id. Gives how many; an unknown id is `not-found`. */
  replay(tenantId: string, id: string | undefined, actor: string): Promise<number>
  /** Removes failed deliveries in the same way. */
  discard(tenantId: string, id: string | undefined, actor: string): Promise<number>
}

export interface StoredDocument {
  collection: string
  id: string
  value: Json
}

export interface StoredDocuments {
  /** Lists the collections of one plugin, or of all. */
  collections(
    tenantId: string,
    plugin?: string,
  ): Promise<{ plugin: string; collection: string; documents: number; bytes: number }[]>
  list(tenantId: string, query: PageQuery & { plugin: string; collection: string }): Promise<Page<StoredDocument>>
  /** All of a plugin's documents, read a page at a time. */
  export(tenantId: string, plugin: string): AsyncIterable<StoredDocument>
}

/** Since the process started, with nothing that names a tenant or a plugin. */
export interface Counters {
  /** `outcome` is `ok` or an error code. */
  calls: { kind: PointKind; outcome: string; count: number; seconds: number }[]
  /** How many versions are suspended at this moment. */
  suspendedVersions: number
  storageConflicts: number
  /** The requests that were served from an earlier render, and the size of those that are kept. */
  reusedRenders: number
  keptRenderBytes: number
  droppedLogLines: number
}
