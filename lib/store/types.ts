import type { SQLiteAsyncDialect } from 'drizzle-orm/sqlite-core'
import type { SqliteRemoteDatabase } from 'drizzle-orm/sqlite-proxy'

/**
 * drizzle's query builders, for either database. Raw SQL must be valid in both: see docs/reference/store.md.
 * A query rejects with `store-unavailable`, `store-full`, `already-exists` (a unique key) or `not-found` (a reference).
 */
export type Db = Pick<
  SqliteRemoteDatabase,
  'select' | 'selectDistinct' | 'insert' | 'update' | 'delete' | 'values' | '$count'
>

export interface Transaction extends Db {
  /** Once this commits, the topic's subscribers on every server are given the key. */
  announce(topic: string, key: string): void
}

/** When it rejects, it is called again with the same keys. It must not wait for a transaction that announces. */
export type Subscriber = (keys: string[]) => void | Promise<void>

export interface Store {
  readonly kind: 'sqlite' | 'postgres'
  /** Each statement commits by itself. Inside a transaction use its `tx`: a write through `db` would wait for it. */
  readonly db: Db
  /**
   * Transactions with the same `lock` run one after another, across servers, and each sees what the last committed.
   * This server's subscribers have run when it resolves. `work` must wait for nothing but its own queries.
   */
  transaction<Result>(lock: string, work: (tx: Transaction) => Promise<Result>): Promise<Result>
  /** Reads the store as it was at one moment, and blocks no writer. */
  snapshot<Result>(work: (db: Db) => Promise<Result>): Promise<Result>
  /** Returns the function that ends the subscription. */
  subscribe(topic: string, subscriber: Subscriber): () => void
  /** Resolves when the subscribers have been given all that any server committed before the call. Never rejects. */
  catchUp(): Promise<void>
  /** Rejects with `store-unavailable` unless the database answers. */
  ping(): Promise<void>
  close(): Promise<void>
}

/** Runs one statement, and gives each row as an array. */
export type Execute = (sql: string, params?: unknown[]) => Promise<unknown[][]>

export interface Connection {
  execute: Execute
  /** Runs the statements of a migration. */
  migrate(script: string): Promise<void>
  /** Wakes the other servers when the transaction commits, where the database can. */
  notify?(): Promise<void>
}

/** All that differs between the databases. */
export interface Driver {
  kind: Store['kind']
  dialect: SQLiteAsyncDialect
  execute: Execute
  transaction<Result>(lock: string, work: (connection: Connection) => Promise<Result>): Promise<Result>
  snapshot<Result>(work: (execute: Execute) => Promise<Result>): Promise<Result>
  /** Calls `wake` when another server has called `notify`. Calls may be lost. */
  listen?(wake: () => void): void
  close(): Promise<void>
}
