/** One connection to a SQLite file. None waits for another process's lock: it rejects with `SQLITE_BUSY` at once. */
export interface Database {
  all(sql: string, params: unknown[]): Promise<Record<string, unknown>[]>
  /** Runs any number of statements. */
  exec(script: string): Promise<void>
  close(): Promise<void>
}

/** The connections of one lane may have to wait for each other's statements. Those of different lanes do not. */
export type Lane = 'writer' | 'first reader' | 'second reader' | 'snapshots'

/** A library that runs SQLite off the main thread. Its errors' messages start with SQLite's name for the fault. */
export interface Engine {
  name: 'sqlite3' | 'node:sqlite'
  open(file: string, lane: Lane): Promise<Database>
}
