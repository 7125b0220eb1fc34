import { type ErrorCode, isRefusal, StandinError } from '../common/errors.js'
import { quote } from '../compiler/diagnostics.js'
import { pluginKey } from '../records/shared.js'
import { switchedOffError } from '../records/switches.js'
import type { Author, Records } from '../records/types.js'
import { activateChoices } from '../releases/activate.js'
import { editPoint } from '../releases/edit.js'
import { endRollout } from '../releases/rollouts.js'
import { switchOff, switchOn } from '../releases/switches.js'
import type { Health } from '../runtime/reports.js'
import { findLive } from './switches.js'

export const ACTIONS = ['off', 'on', 'resume', 'deactivate'] as const

/** One row of the overview. `tenant` is a slug. */
export interface Selected {
  tenant: string
  point: string
  plugin: string
  shared?: boolean
}

interface SelectionRequest {
  action: (typeof ACTIONS)[number]
  /** Why the plugins are switched off. Other actions ignore it. */
  reason?: string | null
  items: Selected[]
}

interface Outcome {
  done: number
  failed: (Selected & { code: ErrorCode; detail: string })[]
}

/** Takes one plugin off a point and leaves the others as they are. As any activation does, it ends a rollout. */
function deactivate(records: Records, by: Author, point: string, key: string): Promise<unknown> {
  return editPoint(records, by, { point }, async (change) => {
    const { activation } = change
    const others = activation.plugins.filter((choice) => pluginKey(choice) !== key)
    if (others.length < activation.plugins.length) await activateChoices(change, others)
    else if (activation.rollout?.plugins.some((choice) => pluginKey(choice) === key)) await endRollout(change)
  })
}

/**
 * Makes the change for each item, in a transaction of its own, and lists those for which it is refused. Each action can
 * be repeated without harm, so after a failure of the server the whole request can be sent again.
 */
export async function actOnSelection(
  records: Records,
  health: Health,
  actor: string,
  request: SelectionRequest,
): Promise<Outcome> {
  const { action, reason, items } = request

  async function act(item: Selected): Promise<unknown> {
    const tenantId = records.lookup.bySlug(item.tenant)?.id
    if (!tenantId) throw new StandinError('not-found', `There is no tenant ${quote(item.tenant)}.`)
    const key = pluginKey({ name: item.plugin, shared: item.shared })
    const target = { kind: 'plugin', tenantId, name: key } as const
    if (action === 'off') return switchOff(records, actor, target, reason)
    if (action === 'resume') return health.resume(tenantId, { plugin: key }, actor)
    if (action === 'deactivate') return deactivate(records, { tenantId, actor }, item.point, key)
    await switchOn(records, actor, target)
    // If its point or the shared plugin is off for everyone, it still does not run, so the item is reported as failed.
    const active = records.lookup.byId(tenantId)?.activated?.get(item.point)
    const plugin = active && findLive(active, key)
    const wider = plugin && records.lookup.switchAt(tenantId, item.point, plugin)
    if (wider) throw switchedOffError(wider)
  }

  const failed: Outcome['failed'] = []
  await records.store.catchUp()
  for (const item of items) {
    await act(item).catch((error) => {
      if (!isRefusal(error)) throw error
      failed.push({ ...item, code: error.code, detail: error.message })
    })
  }
  return { done: items.length - failed.length, failed }
}
