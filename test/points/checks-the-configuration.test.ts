import { expect, test } from 'vitest'
import { z } from 'zod'
import { parsePointData } from '../../lib/points/data.js'
import { defineConfig, definePage, defineSlot } from '../../lib/points/index.js'

const page = (fields) => definePage({ id: 'login', route: '/login', description: '', ...fields })
const data = z.object({ user: z.object({ name: z.string() }) })

test.each([
  [{ points: [page({ id: 'Log In' })] }, '"Log In" cannot name a point'],
  [{ points: [page(), page({ route: '/other' })] }, 'the point "login" is declared twice'],
  [{ points: [page(), page({ id: 'other' })] }, 'the route "/login" is declared twice'],
  [{ points: [page({ route: 'login/' })] }, '"login/" cannot name a route'],
  [{ points: [page({ data })] }, 'has data but no sample'],
  [{ points: [page({ data, sample: { user: { name: 'A' } } })] }, 'has data but no load()'],
  [{ points: [page({ data, sample: { user: {} }, load: () => ({}) })] }, 'does not fit its schema'],
  [{ points: [], limits: { cpu: 5 } }, '"cpu" is not a limit'],
  [{ points: [], limits: { cpuMs: 0 } }, 'cpuMs must be a whole number above 0'],
])('a mistake is named: %#', (config, message) => {
  expect(() => defineConfig(config)).toThrow(message)
})

test('only what the schema names leaves the host', () => {
  const loaded = { user: { name: 'A', passwordHash: 'x' }, secret: 1 }
  expect(parsePointData(defineSlot({ id: 'a', description: '', data }), loaded)).toEqual({ user: { name: 'A' } })
  expect(parsePointData(defineSlot({ id: 'a', description: '' }), loaded)).toEqual({})
})
