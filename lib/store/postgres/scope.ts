/**
 * Every statement runs with the store's schema as its search path, and under time limits that the server enforces.
 * These are set for one transaction at a time. Behind a pooler such as PgBouncer, a parameter of the connection is
 * refused, and a setting of the session would stay behind for the next client, which may be the host.
 */
import pg from 'pg'

/** PostgreSQL settings, by name. */
export type Scope = Record<string, string | number>

/** A statement that applies the settings until its transaction ends, and gives no row. */
export function setLocally(scope: Scope): string {
  const calls = Object.entries(scope).map(
    ([name, value]) => `set_config('${name}', ${pg.escapeLiteral(String(value))}, true)`,
  )
  return `select where concat(${calls.join(', ')}) is null`
}

export function searchPath(schema: string): Scope {
  return { search_path: `${pg.escapeIdentifier(schema)}, pg_temp` }
}

/** What pg's client calls on a query that it is given as an object, as `pg-cursor` gives its own. */
interface Submitted {
  submit(connection: pg.Connection): void
  handleCommandComplete(message: unknown, connection: pg.Connection): void
}

type Done = (error: Error | null, result: pg.QueryArrayResult) => void

const Query = pg.Query as unknown as new (config: object, done: Done) => Submitted

/**
 * A statement with another sent ahead of it. All messages up to the protocol's Sync are one transaction, so this costs
 * one round trip, where `begin` and `commit` around them would cost three.
 */
class PrecededQuery extends Query {
  #first: string | undefined

  constructor(first: string, config: object, done: Done) {
    super({ ...config, queryMode: 'extended' }, done)
    this.#first = first
  }

  override submit(connection: pg.Connection): void {
    connection.stream.cork()
    connection.parse({ name: '', text: this.#first as string, types: [] }, true)
    connection.bind({}, true)
    connection.execute({}, true)
    super.submit(connection)
    connection.stream.uncork()
  }

  override handleCommandComplete(message: unknown, connection: pg.Connection): void {
    if (this.#first === undefined) super.handleCommandComplete(message, connection)
    this.#first = undefined
  }
}

export interface Statement {
  text: string
  values?: unknown[]
  /** The statement from `setLocally` to send first. It is needed only outside a transaction. */
  scope?: string
  /** When to give up on a server that does not answer at all. 0 waits for ever. */
  giveUpMs: number
}

export async function send(client: pg.ClientBase, { text, values, scope, giveUpMs }: Statement): Promise<unknown[][]> {
  const config = { text, values, rowMode: 'array' as const }
  const limit = { query_timeout: giveUpMs }
  if (!scope) return (await client.query({ ...config, ...limit })).rows
  return new Promise((resolve, reject) => {
    const query = new PrecededQuery(scope, config, (error, result) => (error ? reject(error) : resolve(result.rows)))
    client.query(Object.assign(query, limit))
  })
}
