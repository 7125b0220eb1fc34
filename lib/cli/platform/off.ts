import type { Client } from '../../api/client.js'
import type { OffSwitch } from '../../api/schemas/switches.js'
import { StandinError } from '../../common/errors.js'
import { allPages, connectToSite, type OnlineOptions } from '../author/connection.js'
import { usageError } from '../failure.js'
import { count, type Report, table } from '../terminal.js'
import { readTarget } from './switch-target.js'

interface Options extends OnlineOptions {
  reason?: string
  yes?: boolean
}

async function listSwitches(api: Client): Promise<Report> {
  const switches = await allPages((query) => api('GET /switches', { query }))
  const rows = switches.map(({ kind, name, tenant, createdAt, reason }) => [
    kind,
    name,
    tenant ?? '(all)',
    createdAt,
    reason ?? '-',
  ])
  const lines = rows.length ? table(['KIND', 'NAME', 'TENANT', 'SINCE', 'REASON'], rows) : ['Nothing is switched off.']
  return { json: { switches }, lines }
}

export async function run(
  kind: OffSwitch['kind'] | undefined,
  name: string | undefined,
  options: Options,
): Promise<Report> {
  const { api } = connectToSite(options)
  if (!kind) return listSwitches(api)
  if (!name) throw usageError(`Name what to switch off, as in "standin off ${kind} <name>".`)
  const { path, input, scope } = readTarget(kind, name, options.tenant)
  if (!options.yes) {
    const { off, blockingRules, consequences } = await api(`GET ${path}`, input)
    if (blockingRules.length && !off) {
      throw new StandinError('conflict', [...consequences, 'Nothing was changed. To go ahead, add --yes.'].join('\n'))
    }
  }
  const state = await api(`PUT ${path}`, { ...input, body: { reason: options.reason } })
  const concerned = kind === 'plugin' ? '' : ` It was in use by ${count(state.tenants, 'tenant')}.`
  return { json: state, lines: [`${name} is switched off ${scope}.${concerned}`, ...state.consequences] }
}
