import { StandinError } from '../common/errors.js'
import type { Json } from '../common/json.js'
import { parsePointData } from '../points/data.js'
import type { RulePoint } from '../points/types.js'
import { type LivePlugin, tenantForHost } from '../records/live.js'
import type { Caller } from './caller.js'
import { faultsOf, parseGuestValue } from './guest-value.js'
import { select } from './select.js'
import type { Runtime, Visit } from './types.js'

/** Empty when the rule is skipped. */
type Answer<Result> = [Result] | []

async function askBuiltIn<Data, Result>(
  visit: Visit,
  point: RulePoint<Data, Result>,
  data: Data,
): Promise<Answer<Result>> {
  if (!point.builtIn) return []
  const parsed = point.result.safeParse(await point.builtIn({ data, tenant: tenantForHost(visit.tenant) }))
  if (parsed.success) return [parsed.data]
  throw new StandinError(
    'data-invalid',
    `The built-in rule of "${point.id}" gave a result that does not fit its schema: ${faultsOf(parsed.error)}.`,
  )
}

function readResult<Result>(point: RulePoint<unknown, Result>, value: Json, chained: boolean): Result {
  const parsed = parseGuestValue(point.result, value)
  const fault = parsed.error ?? (chained ? point.data?.safeParse(parsed.data).error : undefined)
  if (!fault) return parsed.data as Result
  throw new StandinError('output-invalid', `run() gave a result that "${point.id}" does not take: ${faultsOf(fault)}.`)
}

export function createRules(caller: Pick<Caller, 'call'>): Pick<Runtime, 'runRules' | 'runChain'> {
  async function ask<Result>(
    visit: Visit,
    point: RulePoint<unknown, Result>,
    plugin: LivePlugin,
    data: unknown,
    chained: boolean,
  ): Promise<Answer<Result>> {
    let answer: Answer<Result> = []
    const accept = (value: Json): void => {
      answer = [readResult(point, value, chained)]
    }
    const outcome = await caller.call({ visit, point, plugin, operation: 'run', data: () => data, accept })
    const isOff = outcome.type === 'failed' && outcome.error.code === 'switched-off'
    if (answer.length || isOff || point.onFailure === 'skip') return answer
    // The host may show this to a visitor, so it says nothing of the plugin.
    throw new StandinError('rule-blocked', `The rule "${point.id}" could not be checked. Try again shortly.`)
  }

  return {
    async runRules<Data, Result>(visit: Visit, point: RulePoint<Data, Result>, data: Data) {
      const shared = parsePointData(point, data)
      const results: Result[] = await askBuiltIn(visit, point, data)
      const answers = await Promise.all(select(visit, point.id).map((rule) => ask(visit, point, rule, shared, false)))
      return results.concat(...answers)
    },

    async runChain(visit, point, data) {
      let [current = data] = await askBuiltIn(visit, point, data)
      for (const rule of select(visit, point.id)) {
        const answer = await ask(visit, point, rule, parsePointData(point, current), true)
        if (answer.length) current = answer[0]
      }
      return current
    },
  }
}
