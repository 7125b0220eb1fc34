import pg from 'pg'
import { StandinError } from '../../common/errors.js'
import { tableNames } from '../migrate.js'
import type { Execute } from '../types.js'

const { escapeIdentifier: quote } = pg

/** The rights that a running server needs on each table. */
const DATA_RIGHTS = ['select', 'insert', 'update', 'delete']

/** The store's tables that are in the schema `$1`. */
const TABLES = `select pg_class.* from pg_class join pg_namespace on pg_namespace.oid = relnamespace
  where nspname = $1 and relname = any($2) and relkind = 'r'`

const GRANTEE = "case grantee when 0 then 'public' else grantee::regrole::text end"

/** Queries that list each grant to a role other than the owner, as the SQL names of the object and of the role. */
const GRANTS = {
  schema: `select distinct 'schema ' || quote_ident(nspname), ${GRANTEE}
    from pg_namespace, aclexplode(nspacl) where nspname = $1 and grantee <> nspowner`,
  tables: `select distinct format('%I.%I', $1::text, relname), ${GRANTEE}
    from (${TABLES}) as tables,
      lateral (select relacl as acl union all select attacl from pg_attribute where attrelid = tables.oid) as lists,
      aclexplode(acl)
    where grantee <> relowner`,
}

async function revoke(execute: Execute, grants: unknown[][]): Promise<void> {
  if (grants.length) await execute(grants.map(([on, role]) => `revoke all on ${on} from ${role} cascade`).join(';'))
}

/** Revokes the rights of every role but the owner on the schema or on its tables, and returns those roles. */
export async function revokeFromOthers(execute: Execute, schema: string, what: 'schema' | 'tables'): Promise<string[]> {
  const grants = await execute(GRANTS[what], what === 'schema' ? [schema] : [schema, tableNames()])
  await revoke(execute, grants)
  return [...new Set(grants.map(([, role]) => String(role)))].sort()
}

/**
 * A table that a migration adds gets the database's default privileges, which may open it to an anonymous role. This runs
 * `migrate`, and takes such rights from every role that had none on the store's tables before.
 */
export async function keepingOthersOut(execute: Execute, schema: string, migrate: () => Promise<void>): Promise<void> {
  const grants = (): Promise<unknown[][]> => execute(GRANTS.tables, [schema, tableNames()])
  const admitted = new Set((await grants()).map(([, role]) => role))
  await migrate()
  await revoke(
    execute,
    (await grants()).filter(([, role]) => !admitted.has(role)),
  )
}

/** Lets a role read and write the rows, and change nothing else. */
export async function grantDataRights(execute: Execute, schema: string, role: string): Promise<void> {
  if (!(await execute('select from pg_roles where rolname = $1', [role])).length) {
    throw new StandinError('config-invalid', `The database has no role ${quote(role)}. Create it first.`)
  }
  const tables = await execute(`select format('%I.%I', $1::text, relname) from (${TABLES}) as tables`, [
    schema,
    tableNames(),
  ])
  const rights = DATA_RIGHTS.join(', ')
  await execute(`grant usage on schema ${quote(schema)} to ${quote(role)}`)
  await execute(`grant ${rights} on ${tables.join(', ')} to ${quote(role)}`)
}

/** Whether the connected role can do all that a server does. */
export async function hasDataRights(execute: Execute, schema: string): Promise<boolean> {
  const lacking = await execute(
    `select from (${TABLES}) as tables, unnest($3::text[]) as needed
     where not has_table_privilege(tables.oid, needed) and (relname <> 'standin_migrations' or needed = 'select')
       or not has_schema_privilege(relnamespace, 'usage')`,
    [schema, tableNames(), DATA_RIGHTS],
  )
  return lacking.length === 0
}
