import { createContext, Script } from 'node:vm'
import { type Schema, Validator } from '@cfworker/json-schema'
import type { Json, JsonSchema } from '../common/json.js'
import { isDeeperThan } from '../sandbox/depth.js'
import { findThreadAccount, openThreadClock } from '../sandbox/thread-time.js'

const FIRST_TRY_MS = 10
const BUDGET_MS = 50

const context = createContext({})
const runTask = new Script('task()')

/**
 * Runs `task`, and gives undefined if it is too slow. `node:vm` is not a security boundary here, and only our own code
 * runs in it. It is used because its timeout is the one way to interrupt a regular expression on this thread.
 */
export function withinBudget<Result>(task: () => Result): Result | undefined {
  // One garbage collection of a large heap can use up a whole budget, so a quick task has to be unlucky twice to fail.
  return (tryFor(FIRST_TRY_MS, task) ?? tryFor(BUDGET_MS, task))?.result
}

function tryFor<Result>(budgetMs: number, task: () => Result): { result: Result } | undefined {
  const clock = openThreadClock(findThreadAccount())
  const start = clock.read().ranMs
  context.task = task
  try {
    // The timeout is in wall time, which a busy machine can use up without running this thread.
    for (let timeout = budgetMs; clock.read().ranMs - start < budgetMs * 0.8; timeout *= 2) {
      try {
        return { result: runTask.runInContext(context, { timeout }) }
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error
      }
    }
    return undefined
  } finally {
    context.task = undefined
    clock.close()
  }
}

/** Says why `value` does not fit, or gives undefined. For a tenant's schema, call it only inside `withinBudget`. */
export function schemaFault(schema: JsonSchema, value: unknown): string | undefined {
  // The schema is cloned, because the validator changes the one that it is given.
  const { errors } = new Validator(structuredClone(schema) as Schema, '2020-12').validate(value)
  // Errors come outermost first, so the last is the most precise, except the bare `false` of a forbidden property.
  const fault = errors.findLast(({ keyword }) => keyword !== 'false') ?? errors[0]
  if (!fault) return undefined
  const reason = fault.error
    .replace(/^Instance type "(\w+)" is invalid\. Expected/, 'It is of type "$1", but should be')
    .replace(/^Instance/, 'It')
  const path = fault.instanceLocation.slice(2)
  return path ? `At ${path}: ${reason}` : reason
}

/** The schema is the host's, but the value is a guest's, and may be made to be slow to check. */
export function hostSchemaFault(schema: JsonSchema, value: Json): string | undefined {
  if (isDeeperThan(value, 64)) return 'It is nested too deeply.'
  return (withinBudget(() => ({ fault: schemaFault(schema, value) })) ?? { fault: 'It takes too long to check.' }).fault
}
