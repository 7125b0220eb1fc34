/** What is switched off, and what switching something off would mean. */

import { eq } from 'drizzle-orm'
import type { PointDescription } from '../points/description.js'
import type { LiveActivation, LivePlugin, LiveTenant } from '../records/live.js'
import { pluginKey, splitKey } from '../records/shared.js'
import type { OffSwitch } from '../records/switches.js'
import type { Records } from '../records/types.js'
import { findPoint } from '../releases/points.js'
import { readSwitch, type SwitchTarget } from '../releases/switches.js'
import { type Page, type PageQuery, readPage } from '../store/queries.js'
import { pluginSwitches, switches, tenants } from '../store/schema.js'

export interface SwitchState {
  off: OffSwitch | null
  /** How many tenants have something active that the switch stops. */
  tenants: number
  /** The ids of the blocking rules that go unchecked while it is off. */
  blockingRules: string[]
  consequences: string[]
}

function isBlocking(point: PointDescription | undefined): boolean {
  return point?.kind === 'rule' && point.onFailure === 'block'
}

export function findLive({ plugins, rollout }: LiveActivation, key: string): LivePlugin | undefined {
  return [...plugins, ...(rollout?.plugins ?? [])].find(({ name }) => name === key)
}

/** The ids of the blocking rules at which the tenant has this plugin. */
export function blockingRulesOf({ site }: Records, tenant: LiveTenant, { name }: LivePlugin): string[] {
  return [...(tenant.activated ?? tenant.points)]
    .filter(([id, activation]) => isBlocking(findPoint(site, id)) && findLive(activation, name))
    .map(([id]) => id)
}

function consequenceAt(point: PointDescription, subject: string): string {
  const { id, kind } = point
  if (kind === 'page') return `Visitors get the original page at "${id}".`
  if (kind === 'slot') return `The slot "${id}" is shown without ${subject}.`
  if (kind === 'event') {
    return `New events at "${id}" never reach ${subject}. Those that are queued already wait until it is on again.`
  }
  const skipped = `The rule "${id}" is decided without ${subject}.`
  if (!isBlocking(point)) return skipped
  return `${skipped} It is a blocking rule: what would have been refused there goes through unchecked, unless a check that still runs refuses it.`
}

/** The tenants whom the switch concerns, and the points at which it does. */
function findUses({ lookup }: Records, target: SwitchTarget): { tenants: number; points: Set<string> } {
  const { kind, name } = target
  const key = pluginKey({ name, shared: kind === 'shared' })
  const candidates: Iterable<LiveTenant | undefined> = kind === 'plugin' ? [lookup.byId(target.tenantId)] : lookup.all()
  const uses = { tenants: 0, points: new Set(kind === 'point' ? [name] : []) }
  for (const tenant of candidates) {
    let isConcerned = false
    for (const [point, activation] of tenant?.activated ?? tenant?.points ?? []) {
      if (kind === 'point' ? point !== name : !findLive(activation, key)) continue
      uses.points.add(point)
      isConcerned = true
    }
    if (isConcerned) uses.tenants++
  }
  return uses
}

export async function describeSwitch(records: Records, target: SwitchTarget): Promise<SwitchState> {
  const off = await readSwitch(records, records.store.db, target)
  const uses = findUses(records, target)
  const points = [...uses.points].sort().flatMap((id) => findPoint(records.site, id) ?? [])
  const subject = target.kind === 'point' ? "tenants' plugins" : splitKey(target.name).name
  return {
    off,
    tenants: uses.tenants,
    blockingRules: points.filter(isBlocking).map(({ id }) => id),
    consequences: points.map((point) => consequenceAt(point, subject)),
  }
}

export interface ListedSwitch extends OffSwitch {
  /** A slug. Null for a switch that holds for every tenant. */
  tenant: string | null
  createdBy: string
}

/** Those that hold for every tenant come first. */
export async function listSwitches({ store: { db } }: Records, query: PageQuery): Promise<Page<ListedSwitch>> {
  const ofPlatform = await db.select().from(switches)
  const ofTenants = await db
    .select({ off: pluginSwitches, tenant: tenants.slug })
    .from(pluginSwitches)
    .innerJoin(tenants, eq(tenants.id, pluginSwitches.tenantId))
  const all: ListedSwitch[] = [
    ...ofPlatform.map((row) => ({ ...row, tenant: null })),
    ...ofTenants.map(({ off, tenant }) => ({ ...off, kind: 'plugin' as const, tenant })),
  ]
  const keyOf = ({ tenant, kind, name }: ListedSwitch): string => `${tenant ?? ''} ${kind} ${name}`
  const rest = all.filter((each) => keyOf(each) > (query.cursor ?? '')).sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1))
  return readPage(query, async (rows) => rest.slice(0, rows), keyOf)
}
