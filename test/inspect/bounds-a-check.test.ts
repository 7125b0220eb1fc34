import { expect, test } from 'vitest'
import { withinBudget } from '../../lib/inspect/schema.js'

function spin() {
  for (;;);
}

test('a check that is held up once, as by a garbage collection, still gives its result', () => {
  let runs = 0
  expect(withinBudget(() => (runs++ === 0 ? spin() : 'done'))).toBe('done')
})

test('a check that never ends is given up', () => {
  expect(withinBudget(spin)).toBeUndefined()
})
