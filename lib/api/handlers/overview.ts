import { actOnSelection } from '../../overview/act.js'
import { listActivations } from '../../overview/list.js'
import type { Row, Sources, State } from '../../overview/rows.js'
import { type Ranked, summarize } from '../../overview/summary.js'
import { blockingRulesOf } from '../../overview/switches.js'
import type { LivePlugin } from '../../records/live.js'
import { splitKey } from '../../records/shared.js'
import type { Figures } from '../../runtime/reports.js'
import type { Answer } from '../routes/index.js'
import type { overviewRoutes } from '../routes/overview.js'
import type { RankedVersion } from '../schemas/overview.js'
import type { Handlers, Services } from '../types.js'
import { withSearch } from './search.js'

type Activation = Answer<'GET /activations', 'output'>['items'][number]

export async function overviewSources({ records, runtime }: Services): Promise<Sources> {
  return { records, board: await runtime.health.board() }
}

function showVersion(plugin: LivePlugin, { requests, failures, p50, p95 }: Figures): Omit<RankedVersion, 'tenant'> {
  const { name, shared = false } = splitKey(plugin.name)
  return { plugin: name, version: plugin.version, shared, requests, failures, p50, p95 }
}

function showRow({ records }: Services, { tenant, point, plugin, state, condition, off }: Row): Activation {
  return {
    tenant: tenant.slug,
    tenantName: tenant.name,
    tenantSuspended: tenant.suspended,
    point,
    blockingRules: blockingRulesOf(records, tenant, plugin),
    ...showVersion(plugin, condition.figures),
    side: plugin.side === 'rollout' ? 'rollout' : 'stable',
    state,
    reason: (off ? off.reason : condition.reason?.message) ?? null,
    retryAt: off ? null : condition.retryAt,
    off: off ?? null,
  }
}

function showRanked({ row: { tenant, plugin }, figures }: Ranked): RankedVersion {
  return { ...showVersion(plugin, figures), tenant: plugin.shared ? null : tenant.slug }
}

export const overviewHandlers: Handlers<typeof overviewRoutes> = {
  'GET /activations': async ({ query: { state, shared, ...query } }, services) => {
    const page = listActivations(await overviewSources(services), {
      ...withSearch(query),
      states: state?.split(',') as State[] | undefined,
      shared: shared && shared === 'true',
    })
    return { ...page, items: page.items.map((row) => showRow(services, row)) }
  },

  'GET /activations/summary': async (_, services) => {
    const { points, slowest, busiest, ...totals } = summarize(await overviewSources(services))
    return {
      ...totals,
      points: points.map(({ id, kind, tenants, counts, off = null }) => ({ id, kind, tenants, counts, off })),
      slowest: slowest.map(showRanked),
      busiest: busiest.map(showRanked),
    }
  },

  'POST /activations/actions': ({ caller, body }, { records, runtime }) =>
    actOnSelection(records, runtime.health, caller.actor, body),
}
