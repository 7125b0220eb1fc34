import type { SQLiteAsyncDialect } from 'drizzle-orm/sqlite-core'
import type { SqliteRemoteDatabase } from 'drizzle-orm/sqlite-proxy'
import type { Logger } from '../common/logger.js'

/**
 * drizzle's query builders, for either database. Raw SQL must be valid in both: see docs/architecture.md.
 * A query rejects with `store-unavailable`, `overloaded`, `store-full`, `already-exists` (a unique key) or `not-found`
 * (a reference).
 */
export type Db = Pick<
  SqliteRemoteDatabase,
  'select' | 'selectDistinct' | 'insert' | 'update' | 'delete' | 'values' | '$count'
>

export interface Transaction extends Db {
  /** Once this commits, the topic's subscribers on every server are given the key. */
  announce(topic: string, key: string): void
}

/**
 * Gets the keys that have changed. If it rejects, it is called again with the same keys. It must not wait for a
 * transaction that announces a change, because that transaction waits for the subscribers.
 */
export type Subscriber = (keys: string[]) => void | Promise<void>

export interface Store {
  readonly kind: 'sqlite' | 'postgres'
  /** Each statement commits by itself. Inside a transaction use its `tx`: a write through `db` would wait for it. */
  readonly db: Db
  /**
   * Transactions with the same `lock` run one after another, across servers, and each sees what the last committed.
   * This server's subscribers have run when it resolves. `work` must wait for nothing but its own queries.
   */
  transaction<Result>(lock: string, work: (tx: Transaction) => Promise<Result>, tenantId?: string): Promise<Result>
  /**
   * Gives a view whose queries count against one tenant's share of the connections. Use it wherever a tenant decides
   * how much work there is.
   */
  of(tenantId: string): Pick<Store, 'db' | 'transaction'>
  /** Reads the store as it was at one moment, and blocks no writer. */
  snapshot<Result>(work: (db: Db) => Promise<Result>): Promise<Result>
  /** Returns the function that ends the subscription. */
  subscribe(topic: string, subscriber: Subscriber): () => void
  /** Resolves when the subscribers have been given all that any server committed before the call. Never rejects. */
  catchUp(): Promise<void>
  /** Rejects with `store-unavailable` unless the database answers. It does not wait for a busy pool. */
  ping(): Promise<void>
  close(): Promise<void>
}

/** Runs one statement, and gives each row as an array. */
export type Execute = (sql: string, params?: unknown[]) => Promise<unknown[][]>

export interface Connection {
  execute: Execute
  /** Wakes the other servers when the transaction commits, where the database can. */
  notify?(): Promise<void>
}

export interface Migration {
  execute: Execute
  /** Runs the statements of a script. */
  run(script: string): Promise<void>
  /** Whether the store has no tables yet. */
  isEmpty: boolean
}

export interface MigrationOptions {
  log: Logger
  /** PostgreSQL roles that get the right to read and write the rows. */
  grantTo?: string[]
}

export interface PostgresLocation {
  url: string
  /** How many connections run queries at once. One more listens for changes. */
  poolSize?: number
  /** The time limit of a statement. 0 is none. */
  timeoutMs?: number
}

/** All that differs between the databases. `migration` or `findTables` comes before any query. */
export interface Driver {
  kind: Store['kind']
  dialect: SQLiteAsyncDialect
  execute(sql: string, params?: unknown[], tenantId?: string): Promise<unknown[][]>
  transaction<Result>(
    lock: string,
    work: (connection: Connection) => Promise<Result>,
    tenantId?: string,
  ): Promise<Result>
  snapshot<Result>(work: (execute: Execute) => Promise<Result>): Promise<Result>
  /** A transaction with no time limit, which one server at a time runs. */
  migration(work: (migration: Migration) => Promise<void>, options: MigrationOptions): Promise<void>
  /** Whether the store has tables. It changes nothing. */
  findTables(): Promise<boolean>
  /** Whether the driver's error, met while opening the store, is one that no second try can mend. */
  isMistake?(cause: unknown): boolean
  ping(): Promise<void>
  /** Calls `wake` when another server has called `notify`. Calls may be lost. */
  listen?(wake: () => void): void
  close(): Promise<void>
}
