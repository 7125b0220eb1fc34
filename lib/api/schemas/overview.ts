import { z } from 'zod'
import { ACTIONS } from '../../overview/act.js'
import { SORTS } from '../../overview/list.js'
import { STATES } from '../../overview/rows.js'
import { Figures } from './activity.js'
import { Problem, SearchQuery, Time } from './common.js'
import { OffSwitch, Reason } from './switches.js'
import { PointKind, Tenant } from './tenants.js'

const State = z.enum(STATES)
const Name = z.string().max(200)
const anyState = `(${STATES.join('|')})`

export const StateCounts = z.record(State, z.int()).meta({ id: 'StateCounts' })
export type StateCounts = z.input<typeof StateCounts>

export const ListedTenant = Tenant.extend({
  health: StateCounts.describe('How many of its active plugins are in each state.'),
}).meta({ id: 'ListedTenant' })
export type ListedTenant = z.input<typeof ListedTenant>

export const ActivationQuery = SearchQuery.extend({
  tenant: Name.optional().describe('A slug.'),
  point: Name.optional(),
  plugin: Name.optional(),
  shared: z.enum(['true', 'false']).optional(),
  state: z
    .string()
    .regex(new RegExp(`^${anyState}(,${anyState})*$`), `must be ${STATES.join(', ')}, or several with commas between`)
    .optional(),
  sort: z.enum(SORTS).default('tenant'),
  order: z.enum(['asc', 'desc']).optional().describe('Left out, names ascend and figures descend.'),
})
export type ActivationQuery = z.input<typeof ActivationQuery>

const version = { plugin: z.string(), version: z.int(), shared: z.boolean() }

export const Activation = z
  .object({
    tenant: z.string().describe('A slug.'),
    tenantName: z.string(),
    tenantSuspended: z.boolean(),
    point: z.string(),
    blockingRules: z.array(z.string()).describe('The blocking rules at which this tenant has this plugin.'),
    ...version,
    side: z.enum(['stable', 'rollout']),
    state: State,
    reason: z.string().nullable().describe('The failure that suspended it, or why it is off.'),
    retryAt: Time.nullable().describe('When a suspended version is tried again.'),
    off: OffSwitch.nullable(),
    ...Figures.shape,
  })
  .meta({ id: 'Activation', description: 'One active plugin, with its figures of the last 15 minutes.' })
export type Activation = z.input<typeof Activation>

export const Activations = z.object({
  items: z.array(Activation),
  cursor: z.string().nullable().describe('Null on the last page.'),
  total: z.int().describe('The items of all pages.'),
  counts: StateCounts.describe('Of the items that match all but `state`.'),
})

export const RankedVersion = z
  .object({ ...version, tenant: z.string().nullable().describe('Null for a shared plugin.'), ...Figures.shape })
  .meta({ id: 'RankedVersion' })
export type RankedVersion = z.input<typeof RankedVersion>

export const Summary = z
  .object({
    tenants: z.int().describe('How many have any plugin active.'),
    counts: StateCounts,
    points: z.array(
      z.object({ id: z.string(), kind: PointKind, tenants: z.int(), counts: StateCounts, off: OffSwitch.nullable() }),
    ),
    slowest: z.array(RankedVersion).describe('By p95, in the last 15 minutes.'),
    busiest: z.array(RankedVersion),
  })
  .meta({ id: 'Summary' })
export type Summary = z.input<typeof Summary>

const selected = { tenant: Name, point: Name, plugin: Name, shared: z.boolean().optional() }

export const SelectionRequest = z.strictObject({
  action: z.enum(ACTIONS),
  reason: Reason,
  items: z.array(z.object(selected)).min(1).max(200).describe('Items of `GET /activations` can be sent as they are.'),
})
export type SelectionRequest = z.input<typeof SelectionRequest>

export const SelectionOutcome = z.object({
  done: z.int(),
  failed: z.array(z.object({ ...selected, code: Problem.shape.code, detail: z.string() })),
})
export type SelectionOutcome = z.input<typeof SelectionOutcome>
