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
  hostSchema: string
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
function ownSchemaFor(hostSchema: string): string {
  if (hostSchema.startsWith(OWN)) return hostSchema
  if (hostSchema === 'public') return OWN
  // PostgreSQL cuts names at 63 bytes.
  return `${OWN}_${/^\w{1,49}$/.test(hostSchema) ? hostSchema : sha256(hostSchema).slice(0, 16)}`
}

/**
 * Finds where the store's tables are and where they belong. It must run under the connection's own search path, and
 * reads only the catalogue, which needs no rights.
 */
export async function locateStore(execute: Execute): Promise<Place> {
  const [[role, hostSchema, schemas, stores]] = (await execute(
    `select current_user::text, coalesce(current_schema()::text, 'public'),
       array(select nspname::text from pg_namespace where starts_with(nspname, '${OWN}')),
       array(select schemaname::text from pg_tables where tablename = 'standin_migrations' order by 1)`,
  )) as [[string, string, string[], string[]]]
  const own = ownSchemaFor(hostSchema)
  const found = [own, hostSchema].find((schema) => stores.includes(schema))
  return {
    role,
    hostSchema,
    own,
    ownExists: schemas.includes(own),
    found,
    others: stores.filter((name) => name !== found),
  }
}

/**
 * Creates the store's schema and closes it to other roles, which default privileges such as Supabase's would let in. A
 * schema that an admin has made is left as it is.
 */
async function createOwnSchema(execute: Execute, { own, ownExists }: Place): Promise<void> {
  if (ownExists) return
  await execute(`create schema ${quote(own)}`)
  await revokeFromOthers(execute, own, 'schema')
}

async function moveTables(execute: Execute, place: Place): Promise<void> {
  const { hostSchema, own } = place
  await createOwnSchema(execute, place)
  for (const table of tableNames()) {
    await execute(`alter table if exists ${quote(hostSchema)}.${quote(table)} set schema ${quote(own)}`)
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
function barOldRelease(execute: Execute, { hostSchema, own }: Place): Promise<unknown> {
  const name = `${quote(hostSchema)}.standin_migrations`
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

async function startEmptyStore(execute: Execute, place: Place): Promise<Settled> {
  const { own, others } = place
  await createOwnSchema(execute, place)
  const note =
    `A new, empty store is made in the schema ${own}, although this database has one in ${others.join(', ')}. ` +
    "To use that one, put its schema first in the connection's search_path."
  return { schema: own, notes: others.length ? [note] : [] }
}

/**
 * Leaves the tables in the host's schema. A role that may not create a schema could run release 0.1.0, so its store
 * must go on working.
 */
async function stayInHostSchema(execute: Execute, { role, hostSchema, own }: Place): Promise<Settled> {
  const [[applied] = []] = await execute(`select count(*) from ${quote(hostSchema)}.standin_migrations`)
  // Only the first upgrade revokes grants. Any that exist later were made on purpose.
  const revoked = applied === 1 ? await revokeInherited(execute, hostSchema) : []
  const note =
    `Standin's tables stay in the schema ${hostSchema}, where other tools can see them, because the role ${role} may not ` +
    `move them. To have them moved at the next start, the database's owner runs: create schema ${quote(own)} authorization ${quote(role)}`
  return { schema: hostSchema, notes: [note, ...revoked] }
}

/** Creates the store's schema, or moves an older store into it. */
export async function settleSchema(execute: Execute, place: Place): Promise<Settled> {
  const { hostSchema, own, found, others } = place
  if (found === own) {
    const second = `The schema ${hostSchema} has a second store, made by release 0.1.0. It is not used: the one in ${own} is.`
    return { schema: own, notes: others.includes(hostSchema) ? [second] : [] }
  }
  if (!found) return startEmptyStore(execute, place)
  if (!(await ifAllowed(execute, () => moveTables(execute, place)))) return stayInHostSchema(execute, place)
  await ifAllowed(execute, () => barOldRelease(execute, place))
  const moved = `Standin's tables are moved from the schema ${hostSchema} to ${own}.`
  return { schema: own, notes: [moved, ...(await revokeInherited(execute, own))] }
}
