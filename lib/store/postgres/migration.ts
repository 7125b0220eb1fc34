import { messageOf, StandinError } from '../../common/errors.js'
import type { Execute, Migration } from '../types.js'
import { withPostgresTypes } from './dialect.js'
import { isDenied } from './errors.js'
import { grantDataRights, hasDataRights, keepingOthersOut } from './grants.js'
import { takeLock } from './lock.js'
import { locateStore, type Place, type Settled, settleSchema } from './own-schema.js'
import { searchPath, setLocally } from './scope.js'

function lacksRights({ role, hostSchema }: Place, why: string, cause?: unknown): StandinError {
  const path = hostSchema === 'public' ? '' : `, and has ${hostSchema} first in its search_path`
  return new StandinError(
    'config-invalid',
    `The database role ${role} ${why}. Run "npx standin migrate --grant ${role} <url>" with the URL of a role that ` +
      `may create a schema and change Standin's tables${path}.`,
    { cause },
  )
}

/** The body of the migration's transaction: puts the store in its schema, runs `work` there, and sets who may reach it. */
export async function migrateInOwnSchema(
  execute: Execute,
  work: (migration: Migration) => Promise<void>,
  grantTo: string[],
): Promise<Settled> {
  await takeLock(execute, 'migrate')
  const place = await locateStore(execute)
  const { found, ownExists } = place
  if (found && !(await hasDataRights(execute, found))) {
    throw lacksRights(place, `may not read and write all of Standin's tables in the schema ${found}`)
  }
  try {
    const settled = await settleSchema(execute, place)
    // This fails on a schema that the role may not use, which a search path would pass over in silence.
    await execute("select to_regclass(quote_ident($1) || '.standin_migrations')", [settled.schema])
    await execute(setLocally(searchPath(settled.schema)))
    const run = async (script: string): Promise<void> => void (await execute(withPostgresTypes(script)))
    const migrate = (): Promise<void> => work({ execute, run, isEmpty: !found })
    // A host that has made the empty schema itself has also chosen its default privileges.
    await (!found && ownExists ? migrate() : keepingOthersOut(execute, settled.schema, migrate))
    for (const role of grantTo) await grantDataRights(execute, settled.schema, role)
    return settled
  } catch (error) {
    if (!isDenied(error)) throw error
    throw lacksRights(place, `may not ${found ? 'update' : 'create'} Standin's tables (${messageOf(error)})`, error)
  }
}
