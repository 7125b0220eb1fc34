/** The store has a schema of its own, where the host's migration tools do not look and no other role can reach. */
import pg from 'pg'
import { sha256 } from '../../common/hash.js'
import { tableNames } from '../migrate.js'
import type { Execute } from '../types.js'
import { isDenied } from './errors.js'
import { revokeFromOthers } from './grants.js'

const { escapeIdentifier: quote } = pg

/**
 * The schema is not called `standin`: a role of that name would use it by default, and create the host's tables there.
 */
const OWN = 'standin_store'

export interface Place {
  role: string
  /** The first schema of the connection's search path, in which release 0.1.0 kept the tables. */
  shared: string
  /** The schema in which the tables belong. */
  own: string
  ownExists: boolean
  /** The schema that holds the tables now, if they exist. */
  found: string | undefined
  /** The schemas of other stores in this database. */
  others: string[]
}

export interface Settled {
  /** The schema that holds the tables from now on. */
  schema: string
  /** What the operator should be told, once the transaction has committed. */
  notes: string[]
}

/** Sites that share a database and differ in their search path have a store each. */
function ownSchemaFor(shared: string): string {
  if (shared.startsWith(OWN)) return shared
  if (shared === 'public') return OWN
  // PostgreSQL cuts names at 63 bytes.
  return `${OWN}_${/^\w{1,49}$/.test(shared) ? shared : sha256(shared).slice(0, 16)}`
}

/**
 * Finds where the store's tables are and where they belong. It must run under the connection's own search path, and
 * reads only the catalogue, which needs no rights.
 */
export async function locate(execute: Execute): Promise<Place> {
  const [[role, shared, schemas, stores]] = (await execute(
    `select current_user::text, coalesce(current_schema()::text, 'public'),
       array(select nspname::text from pg_namespace where starts_with(nspname, '${OWN}')),
       array(select schemaname::text from pg_tables where tablename = 'standin_migrations' order by 1)`,
  )) as [[string, string, string[], string[]]]
  const own = ownSchemaFor(shared)
  const found = [own, shared].find((schema) => stores.includes(schema))
  return { role, shared, own, ownExists: schemas.includes(own), found, others: stores.filter((name) => name !== found) }
}

/**
 * Creates the store's schema and closes it to other roles, which default privileges such as Supabase's would let in. A
 * schema that an admin has made is left as it is.
 */
async function createOwn(execute: Execute, { own, ownExists }: Place): Promise<void> {
  if (ownExists) return
  await execute(`create schema ${quote(own)}`)
  await revokeFromOthers(execute, own, 'schema')
}

async function moveTables(execute: Execute, place: Place): Promise<void> {
  const { shared, own } = place
  await createOwn(execute, place)
  for (const table of tableNames()) {
    await execute(`alter table if exists ${quote(shared)}.${quote(table)} set schema ${quote(own)}`)
  }
}

/** Runs the work, or undoes it and gives false when the role lacks a right that it needs. */
async function ifAllowed(execute: Execute, work: () => Promise<unknown>): Promise<boolean> {
  await execute('savepoint attempt')
  try {
    await work()
    return true
  } catch (error) {
    if (!isDenied(error)) throw error
    await execute('rollback to attempt')
    return false
  }
}

/**
 * Release 0.1.0 would start an empty store where its tables were. A type with the name of its first table makes it
 * fail instead, and tools that manage tables take no notice of a type.
 */
function barOldRelease(execute: Execute, { shared, own }: Place): Promise<unknown> {
  const name = `${quote(shared)}.standin_migrations`
  const why = `Standin's tables are now in the schema ${own}. This keeps release 0.1.0 from starting without them.`
  return execute(`create domain ${name} as boolean; comment on domain ${name} is ${pg.escapeLiteral(why)}`)
}

/**
 * Revokes the grants that the tables got from the default privileges of the host's schema, which were never meant for
 * them and would move with them. Returns a note for the operator if there were any.
 */
async function revokeInherited(execute: Execute, schema: string): Promise<string[]> {
  const roles = await revokeFromOthers(execute, schema, 'tables')
  if (!roles.length) return []
  return [
    `These roles could reach Standin's tables, and no longer can: ${roles.join(', ')}. If a server connects as one ` +
      'of them, run "npx standin migrate --grant <role>".',
  ]
}

async function begin(execute: Execute, place: Place): Promise<Settled> {
  const { own, others } = place
  await createOwn(execute, place)
  const note =
    `A new, empty store is made in the schema ${own}, although this database has one in ${others.join(', ')}. ` +
    "To use that one, put its schema first in the connection's search_path."
  return { schema: own, notes: others.length ? [note] : [] }
}

/**
 * Leaves the tables in the host's schema. A role that may not create a schema could run release 0.1.0, so its store
 * must go on working.
 */
async function stay(execute: Execute, { role, shared, own }: Place): Promise<Settled> {
  const [[applied] = []] = await execute(`select count(*) from ${quote(shared)}.standin_migrations`)
  // Only the first upgrade revokes grants. Any that exist later were made on purpose.
  const revoked = applied === 1 ? await revokeInherited(execute, shared) : []
  const note =
    `Standin's tables stay in the schema ${shared}, where other tools can see them, because the role ${role} may not ` +
    `move them. To have them moved at the next start, the database's owner runs: create schema ${quote(own)} authorization ${quote(role)}`
  return { schema: shared, notes: [note, ...revoked] }
}

/** Creates the store's schema, or moves an older store into it. */
export async function settle(execute: Execute, place: Place): Promise<Settled> {
  const { shared, own, found, others } = place
  if (found === own) {
    const second = `The schema ${shared} has a second store, made by release 0.1.0. It is not used: the one in ${own} is.`
    return { schema: own, notes: others.includes(shared) ? [second] : [] }
  }
  if (!found) return begin(execute, place)
  if (!(await ifAllowed(execute, () => moveTables(execute, place)))) return stay(execute, place)
  await ifAllowed(execute, () => barOldRelease(execute, place))
  const moved = `Standin's tables are moved from the schema ${shared} to ${own}.`
  return { schema: own, notes: [moved, ...(await revokeInherited(execute, own))] }
}
