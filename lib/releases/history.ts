/** The states that a point has had: what was live for everyone, who made it so, and the way back to it. */
import { and, desc, eq, lt } from 'drizzle-orm'
import { StandinError } from '../common/errors.js'
import { isoTime } from '../records/time.js'
import type { Author, Records } from '../records/types.js'
import { type Page, type PageQuery, readPage } from '../store/queries.js'
import { type Choice, history } from '../store/schema.js'
import type { Db } from '../store/types.js'
import { activateChoices } from './activate.js'
import { choose, type RequestedPlugin, readRequestedVersion } from './choose.js'
import { comparePlugins, type PluginChange } from './compare.js'
import { editPoint, type PointChange, type Target } from './edit.js'
import type { PointState } from './read.js'
import { resolverFor } from './shared/resolve.js'
import { type Activation, allChoices, atPoint, readActivation, type ShownChoice, showChoice } from './state.js'

type Row = Pick<Activation, 'revision' | 'plugins' | 'madeBy' | 'madeAt'>

export interface State {
  /** The last revision of the point at which this was live. */
  revision: number
  live: boolean
  madeBy: string | null
  madeAt: string | null
  plugins: ShownChoice[]
  /** How it differs from the state before it. Null for the oldest that is remembered. */
  changes: PluginChange[] | null
}

async function readLive(records: Records, tenantId: string, pointId: string): Promise<Activation> {
  const { db } = records.store
  const { activation } = await readActivation(records, db, tenantId, pointId)
  return (await resolverFor(records, db, activation)).row(activation)
}

/** Lists the states of a point, newest first, beginning with the one that is live. */
export async function listStates(
  records: Records,
  tenantId: string,
  pointId: string,
  query: PageQuery = {},
): Promise<Page<State>> {
  const { cursor } = query
  if (cursor && !/^\d{1,9}$/.test(cursor)) throw new StandinError('invalid-input', 'This is no cursor of a history.')
  const live = await readLive(records, tenantId, pointId)

  async function read(most: number): Promise<State[]> {
    const earlier = await records.store.db
      .select()
      .from(history)
      .where(and(atPoint(history, live), lt(history.revision, cursor ? Number(cursor) : live.revision)))
      .orderBy(desc(history.revision))
      .limit(most + 1)
    const rows: Row[] = cursor ? earlier : [live, ...earlier]
    return rows.slice(0, most).map((row, index) => {
      const { revision, plugins, madeBy, madeAt } = row
      const before = rows[index + 1]
      return {
        revision,
        live: row === live,
        madeBy,
        madeAt: madeAt === null ? null : isoTime(madeAt),
        plugins: plugins.map(showChoice),
        changes: before ? comparePlugins(before.plugins, plugins) : null,
      }
    })
  }
  return readPage(query, read, ({ revision }) => String(revision))
}

async function readState(db: Db, live: Activation, revision: string): Promise<Choice[]> {
  if (revision === String(live.revision)) return live.plugins
  const wanted = and(atPoint(history, live), eq(history.revision, /^\d{1,9}$/.test(revision) ? Number(revision) : -1))
  const row = await db.select().from(history).where(wanted).get()
  if (row) return row.plugins
  const why = 'Old states are forgotten, and so are those whose version was deleted.'
  throw new StandinError('not-found', `"${live.point}" has no such state in its history. ${why}`)
}

function asRequested({ name, shared, version, settings, grant }: Choice): RequestedPlugin {
  return { name, shared, version, settings, grant }
}

/** Gives the plugins of a state in the form in which an admin would ask for them, without their secrets. */
export async function readStatePlugins(
  records: Records,
  tenantId: string,
  pointId: string,
  revision: string,
): Promise<RequestedPlugin[]> {
  return (await readState(records.store.db, await readLive(records, tenantId, pointId), revision)).map(asRequested)
}

/** Each plugin comes back at the version that it had. It follows the latest again only if that is still the latest. */
async function chooseAgain(change: PointChange, earlier: Choice[]): Promise<Choice[]> {
  const follows: boolean[] = []
  for (const { name, shared, versionId, followsLatest } of earlier) {
    // This also refuses a shared plugin that the tenant is no longer offered.
    const latest = await readRequestedVersion(
      change,
      { name, shared, version: 'latest' },
      allChoices(change.activation),
    )
    follows.push(followsLatest && latest.id === versionId)
  }
  const chosen = await choose(change, change.point, earlier.map(asRequested), earlier)
  return chosen.map((choice, index) => ({ ...choice, followsLatest: follows[index] === true }))
}

/**
 * Makes an earlier state live again, with its secrets. It is checked as any activation is, and a rollback undoes it.
 */
export function restoreState(records: Records, by: Author, request: Target & { state: string }): Promise<PointState> {
  return editPoint(records, by, request, async (change) => {
    const earlier = await readState(change.tx, change.activation, request.state)
    await activateChoices(change, await chooseAgain(change, earlier), 'point.restore')
  })
}
