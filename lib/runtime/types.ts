import type { Logger } from '../common/logger.js'
import type { Config } from '../points/config.js'
import type { PointDescription } from '../points/description.js'
import type { EventPoint, PagePoint, RulePoint, SlotPoint, Visitor } from '../points/types.js'
import type { GuestInput, GuestRequest } from '../protocol/call.js'
import type { LivePlugin, LiveTenant, Preview } from '../records/live.js'
import type { Hostnames } from '../records/own-hostnames.js'
import type { Records } from '../records/types.js'
import type { VersionRef } from '../releases/shared/release.js'
import type { Outcome, Sandbox } from '../sandbox/types.js'
import type { Store } from '../store/types.js'
import type { Call } from './call.js'
import type { DryRun } from './dry-run.js'
import type { LostEvents } from './events/lost.js'
import type { Network } from './fetch/connection.js'
import type { CrashLog } from './health/crashes.js'
import type { Counters, Deliveries, Health, Logs, StoredDocuments } from './reports.js'
import type { PointReuse } from './reuse/explain.js'
import type { Ticket, Tickets } from './slot-tickets.js'

/** One request, or one call from a job, as plugins meet it. The host's side of a request is an `OpenRequest`. */
export interface Visit {
  tenant: LiveTenant
  /** A random, lasting id of the browser. It keeps a visitor on one side of a rollout. */
  visitorKey: string | null
  preview: Preview | null
  user: Visitor | null
  request: GuestRequest | null
  /** The client's network address. Failures are counted by it, so that one visitor cannot suspend a plugin. */
  address: string
  /** The public `Host`. With it, `redirect()` may also name the visitor's own origin in full. */
  host?: string
  /** Holds the services of request lifetime. Without one, they are disposed when each call ends. */
  scope?: RequestScope
}

/** The fields of a visit on which the choice of plugins depends. They are known before the visitor is. */
export type SelectedBy = 'tenant' | 'visitorKey' | 'preview'

export interface RequestScope {
  end(): Promise<void>
}

/** What a caller needs in order to keep something that it made of a render, such as a whole response. */
export interface Reuse {
  /**
   * All that the render took in beside the tenant and the activation. `request` holds `method`, `path`, `params`,
   * `search`, `locale`, `headers.<name>`, or `headers` for all of them, each as in the visit's `request`.
   */
  took: { data: boolean; user: boolean; request: string[]; storage: boolean }
  /** When the entry's `reuseSeconds` are over, if the render relies on them. */
  expiresAt?: number
  /**
   * From memory: false once the storage that it read has changed, its seconds are over, or its plugin is suspended.
   * A write on another server shows here when the change feed brings it.
   */
  isCurrent(): boolean
  /**
   * Like `isCurrent`, but asks the store if the render read storage, so it knows of every write so far. Never rejects.
   */
  confirm(): Promise<boolean>
  /** Counts one more served request in health and metrics, and writes the render's log lines again. */
  countRequest(address?: string): void
}

/** `reuse` is there for a tree that can serve other requests. A preview has none, nor has the render after a POST. */
export type CallOutcome = Outcome & { reuse?: Reuse }

/** The one way in which plugins are called. `data` is the host's own: it is held to the point's schema here. */
export interface Runtime {
  /** What is active for this visit, in order, suspended plugins included. From memory. */
  select(visit: Pick<Visit, SelectedBy>, pointId: string): LivePlugin[]
  /** Whether a call would be made now. False while a version is suspended and not yet due for another try. */
  isAvailable(plugin: LivePlugin, pointId: string): boolean
  openScope(): RequestScope
  /** Never rejects: a failure is recorded and returned. A `redirect` has been checked and is safe in a header. */
  render(
    visit: Visit,
    point: PagePoint | SlotPoint,
    plugin: LivePlugin,
    input: Pick<GuestInput, 'data' | 'result' | 'refusal'> & Pick<Call, 'findLoop'>,
  ): Promise<CallOutcome>
  /** Runs `action` as one unit of work. Never rejects. */
  act(visit: Visit, point: PagePoint, plugin: LivePlugin, data: unknown): Promise<Outcome>
  /** Like `act`, in a slot, with the data that the slot had when the form was rendered. */
  actInSlot(visit: Visit, point: SlotPoint, plugin: LivePlugin, ticket: Ticket): Promise<Outcome>
  readonly tickets: Tickets
  /** The selected plugins whose `when` matches. */
  slotPlugins(visit: Pick<Visit, SelectedBy>, point: SlotPoint, data: unknown): LivePlugin[]
  /** The results of the built-in rule and of the tenant's, in order. Rejects with `rule-blocked`. */
  runRules<Data, Result>(visit: Visit, point: RulePoint<Data, Result>, data: Data): Promise<Result[]>
  /** Each rule's result is the data of the next. Rejects with `rule-blocked`. */
  runChain<Data>(visit: Visit, point: RulePoint<Data, Data>, data: Data): Promise<Data>
  /** Resolves when the deliveries are stored, before any listener runs. When it rejects, the loss has been noted. */
  emit<Data>(visit: Pick<Visit, SelectedBy> & { address?: string }, point: EventPoint<Data>, data: Data): Promise<void>
  /** Tries a version of a shared plugin with the settings of each tenant that would get it. */
  dryRun(version: VersionRef): Promise<DryRun>
  /** Whether the renders of each plugin that is live at the point are reused. It may run them on the sample. */
  explainReuse(tenant: LiveTenant, point: PointDescription): Promise<PointReuse>
  readonly logs: Logs & CrashLog
  readonly health: Health
  readonly deliveries: Deliveries
  readonly storage: StoredDocuments
  counters(): Counters
  /** Writes the buffered logs and figures. Never rejects. */
  flush(): Promise<void>
  /** Waits for the calls and deliveries in flight, then writes what is buffered. */
  close(): Promise<void>
}

export interface RuntimeOptions {
  /** Call it at each use, because `next dev` replaces the configuration. */
  config(): Config
  store: Store
  sandbox: Sandbox
  records: Pick<Records, 'loadProgram' | 'abortRollout' | 'stopRelease' | 'site' | 'limits' | 'notify' | 'vault'> &
    Hostnames
  log: Logger
  now?(): number
  network?: Network
  /** May hold losses from before the store was joined. */
  lostEvents?: LostEvents
}

/** What the pieces of the runtime are made from. */
export type Parts = Required<RuntimeOptions>
