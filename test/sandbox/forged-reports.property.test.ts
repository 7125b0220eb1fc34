import fc from 'fast-check'
import { expect, test } from 'vitest'
import { propertyRuns } from '../support/property.js'
import { OPERATIONS, plugin, useSandbox } from './guests.js'

const { call } = useSandbox({ workers: 1 })

// The hook replaces the whole report, and then takes itself away.
const FORGER = plugin('Object.prototype.toJSON = () => (delete Object.prototype.toJSON, context.data.report)')

const anything = fc.jsonValue({ maxDepth: 2 })
const stack = fc.tuple(fc.nat(30), fc.nat(99)).map(([line, column]) => `at f (<plugin>:${line}:${column})`)
const thrown = fc.record(
  { name: anything, message: anything, stack: fc.oneof(anything, stack), refusal: anything, inOutput: anything },
  { requiredKeys: [] },
)
const report = fc.record(
  {
    state: fc.constantFrom('returned', 'navigated', 'threw', 'waiting', 'other'),
    value: fc.oneof(anything, fc.record({ tree: anything, meta: anything })),
    location: anything,
    wakeAt: fc.oneof(fc.nat(), fc.string(), fc.constant(null)),
    thrown: fc.oneof(anything, thrown),
  },
  { requiredKeys: ['state'] },
)

test('whatever a guest reports, the outcome is well formed and any failure is its own', async () => {
  await fc.assert(
    fc.asyncProperty(fc.oneof(report, anything), fc.constantFrom(...OPERATIONS), async (report, operation) => {
      const { outcome } = await call(FORGER, { tenantId: 'forger', operation, input: { data: { report } } })
      if (outcome.type === 'redirect') expect(outcome.location).toBeTypeOf('string')
      if (outcome.type === 'value') expect(operation).not.toBe('render')
      if (outcome.type !== 'failed') return
      expect(['plugin-threw', 'plugin-stalled', 'output-invalid']).toContain(outcome.error.code)
    }),
    propertyRuns(300),
  )
})
