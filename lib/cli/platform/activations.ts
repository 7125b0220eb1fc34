import type { Client } from '../../api/client.js'
import type { Activation, ActivationQuery, SelectionOutcome, SelectionRequest } from '../../api/schemas/overview.js'
import { allPages, connectToSite, type OnlineOptions } from '../author/connection.js'
import { EXIT } from '../failure.js'
import { count, type Report, table } from '../terminal.js'
import { FIGURE_HEADER, figureCells, versionText } from './figures.js'

const AT_ONCE = 200

interface Options extends OnlineOptions, Pick<ActivationQuery, 'point' | 'plugin' | 'state' | 'sort'> {
  search?: string
  limit?: string
  do?: SelectionRequest['action']
  reason?: string
  yes?: boolean
}

async function readMatching(api: Client, options: Options): Promise<Activation[]> {
  const { tenant, point, plugin, state, sort, search: q, limit } = options
  const filters = { tenant, point, plugin, state, sort, q }
  if (limit !== undefined) return (await api('GET /activations', { query: { ...filters, limit: Number(limit) } })).items
  return allPages((paging) => api('GET /activations', { query: { ...filters, ...paging } }))
}

function listing(activations: Activation[]): string[] {
  const rows = activations.map((each) => [
    each.tenant,
    each.side === 'rollout' ? `${each.point} (rollout)` : each.point,
    versionText(each),
    each.state,
    ...figureCells(each),
    each.reason?.split('\n')[0] ?? '',
  ])
  if (!rows.length) return ['No active plugin matches.']
  const header = ['TENANT', 'POINT', 'PLUGIN', 'STATE', ...FIGURE_HEADER, 'REASON']
  return [...table(header, rows), count(rows.length, 'plugin')]
}

/** A switch stops a plugin at all of its points, and a deactivation only at the one that is listed. */
function blockingWarning(action: Options['do'], activations: Activation[]): string[] {
  const isStopped = (id: string, point: string): boolean =>
    action === 'off' || (action === 'deactivate' && id === point)
  const rules = activations.flatMap(({ point, blockingRules }) => blockingRules.filter((id) => isStopped(id, point)))
  return [...new Set(rules)].map(
    (id) => `"${id}" is a blocking rule: what these plugins would have refused there goes through unchecked.`,
  )
}

export async function run(options: Options): Promise<Report> {
  const { api } = connectToSite(options)
  const { do: action, reason } = options
  const activations = await readMatching(api, options)
  const report = { json: { activations }, lines: listing(activations) }
  if (!action || !activations.length) return report
  if (!options.yes) {
    const faults = [...blockingWarning(action, activations), 'Nothing was changed. To go ahead with these, add --yes.']
    return { ...report, faults, exitCode: EXIT.conflict }
  }
  const outcome: SelectionOutcome = { done: 0, failed: [] }
  for (let start = 0; start < activations.length; start += AT_ONCE) {
    const items = activations
      .slice(start, start + AT_ONCE)
      .map(({ tenant, point, plugin, shared }) => ({ tenant, point, plugin, shared }))
    const { done, failed } = await api('POST /activations/actions', { body: { action, reason, items } })
    outcome.done += done
    outcome.failed.push(...failed)
  }
  return {
    json: outcome,
    lines: [`Done for ${count(outcome.done, 'plugin')}.`],
    faults: outcome.failed.map(({ tenant, plugin, detail }) => `${plugin} of ${tenant}: ${detail}`),
    exitCode: outcome.failed.length ? EXIT.conflict : undefined,
  }
}
