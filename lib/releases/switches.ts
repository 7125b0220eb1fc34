import { and, eq } from 'drizzle-orm'
import { StandinError } from '../common/errors.js'
import { quote } from '../compiler/diagnostics.js'
import { writeAudit } from '../records/audit.js'
import { changeTenant } from '../records/change.js'
import { pluginKey, SHARED } from '../records/shared.js'
import { type OffSwitch, SWITCHES_TOPIC } from '../records/switches.js'
import type { Records } from '../records/types.js'
import { activations, pluginSwitches, switches } from '../store/schema.js'
import type { Db } from '../store/types.js'
import { findNewest } from '../versions/versions.js'
import { findPoint, noSuchPoint } from './points.js'
import { allChoices } from './state.js'

/** What a switch is for. For one tenant's use of a shared plugin, `name` is its `pluginKey`. */
export type SwitchTarget =
  { kind: 'point' | 'shared'; name: string } | { kind: 'plugin'; name: string; tenantId: string }

/** The table that holds the target's switch, the condition that finds its row, and the columns of its key. */
function placeOf(target: SwitchTarget) {
  const { name } = target
  if (target.kind === 'plugin') {
    const { tenantId } = target
    const where = and(eq(pluginSwitches.tenantId, tenantId), eq(pluginSwitches.name, name))
    return { table: pluginSwitches, where, key: { tenantId, name } }
  }
  const { kind } = target
  return { table: switches, where: and(eq(switches.kind, kind), eq(switches.name, name)), key: { kind, name } }
}

async function findStored(db: Db, target: SwitchTarget): Promise<OffSwitch | undefined> {
  const { table, where } = placeOf(target)
  const row = await db.select({ reason: table.reason, createdAt: table.createdAt }).from(table).where(where).get()
  return row && { kind: target.kind, name: target.name, ...row }
}

async function hasPlugin(db: Db, tenantId: string, name: string): Promise<boolean> {
  if (await findNewest(db, tenantId, name)) return true
  const active = await db.select().from(activations).where(eq(activations.tenantId, tenantId))
  return active.flatMap(allChoices).some((choice) => pluginKey(choice) === name)
}

/**
 * Reads the target's switch, which is null while the target is on. Rejects with `not-found` when there is no such
 * target, so that a mistyped name cannot look switched off. A target that is off is found even if it was deleted.
 */
export async function readSwitch({ site }: Records, db: Db, target: SwitchTarget): Promise<OffSwitch | null> {
  const stored = await findStored(db, target)
  if (stored) return stored
  const { kind, name } = target
  if (kind === 'point' && !findPoint(site, name)) throw noSuchPoint(site, name)
  if (kind === 'shared' && !(await findNewest(db, SHARED, name))) {
    throw new StandinError('not-found', `There is no shared plugin ${quote(name)}.`)
  }
  if (kind === 'plugin' && !(await hasPlugin(db, target.tenantId, name))) {
    throw new StandinError('not-found', `This tenant has no plugin ${quote(name)}.`)
  }
  return null
}

type Edit = (tx: Db, before: OffSwitch | null) => Promise<{ turned: 'off' | 'on'; reason: string | null } | undefined>

/** Runs the edit in a transaction. If it says what it has changed, that is audited, and every server is told. */
function editSwitch(records: Records, actor: string, target: SwitchTarget, edit: Edit): Promise<void> {
  const { kind, name } = target
  if (kind === 'plugin') {
    return changeTenant(records, { tenantId: target.tenantId, actor }, async ({ tx, record }) => {
      const done = await edit(tx, await readSwitch(records, tx, target))
      if (done) await record(`plugin.${done.turned}`, name, { reason: done.reason })
    })
  }
  return records.store.transaction(SWITCHES_TOPIC, async (tx) => {
    const done = await edit(tx, await readSwitch(records, tx, target))
    if (!done) return
    const entry = { action: `${kind}.${done.turned}`, subject: name, details: { reason: done.reason } }
    await writeAudit(tx, { ...entry, tenantId: null, actor, at: records.now() })
    tx.announce(SWITCHES_TOPIC, '')
  })
}

/** Switches the target off. If it is off already, a given reason replaces the stored one. */
export function switchOff(records: Records, actor: string, target: SwitchTarget, given?: string | null): Promise<void> {
  const { table, where, key } = placeOf(target)
  return editSwitch(records, actor, target, async (tx, before) => {
    const reason = given || before?.reason || null
    if (before?.reason === reason) return undefined
    if (before) await tx.update(table).set({ reason }).where(where)
    else await tx.insert(table).values({ ...key, reason, createdBy: actor, createdAt: records.now() })
    return { turned: 'off', reason }
  })
}

export function switchOn(records: Records, actor: string, target: SwitchTarget): Promise<void> {
  const { table, where } = placeOf(target)
  return editSwitch(records, actor, target, async (tx, before) => {
    if (!before) return undefined
    await tx.delete(table).where(where)
    return { turned: 'on', reason: before.reason }
  })
}
