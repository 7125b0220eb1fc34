import fc from 'fast-check'
import { afterAll, expect, test } from 'vitest'
import { z } from 'zod'
import { DEFAULT_LIMITS } from '../../lib/common/limits.js'
import { createInspector } from '../../lib/inspect/inspector.js'
import { describeSite, type PointDescription } from '../../lib/points/description.js'
import { schemaExample } from '../../lib/points/example.js'
import { pluginTemplate } from '../../lib/points/template.js'
import type { Point } from '../../lib/points/types.js'
import { createSandbox } from '../../lib/sandbox/sandbox.js'
import { propertyRuns } from '../support/property.js'
import { sampleConfig } from '../support/sample-config.js'

const sandbox = createSandbox({ workers: 1 })
const inspector = createInspector(sandbox)
afterAll(() => Promise.all([inspector.close(), sandbox.close()]))

async function expectAccepted(point: PointDescription) {
  const { manifest, warnings } = await inspector.plugin({
    tenantId: 'tenant',
    filename: 'my-plugin.tsx',
    bytes: Buffer.from(pluginTemplate(point, 'my-plugin')),
    site: { ...describeSite(sampleConfig), ...(!point.id.startsWith('custom:') && { points: [point] }) },
    limits: { ...DEFAULT_LIMITS, cpuMs: 10_000, initCpuMs: 10_000, wallMs: 30_000, compileMs: 60_000 },
    libraries: { versions: async () => [], read: () => Promise.reject(new Error('A template imports no library.')) },
    assetBase: '/assets/',
  })
  expect(manifest).toMatchObject({ name: 'my-plugin', capabilities: [], points: { [point.id]: { kind: point.kind } } })
  expect(warnings).toEqual([])
}

const describe = (point: Point) => describeSite({ points: [point] }).points[0] as PointDescription

function rule(result: z.ZodType, data?: z.ZodType, sample?: unknown) {
  return describe({ id: 'rule', kind: 'rule', description: '', onFailure: 'block', result, data, sample })
}

const text = fc.oneof(fc.string(), fc.constantFrom("it's", 'a"b', 'back\\"', 'two\nlines', '*/', '\u2028', '`'))
const name = text.filter((each) => !(each in {}))
const bound = fc.integer({ min: -50, max: 50 })

const { schema } = fc.letrec<{ schema: z.ZodType }>((tie) => ({
  schema: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(
      fc.constantFrom(z.boolean(), z.null(), z.unknown(), z.email(), z.url(), z.uuid(), z.iso.date(), z.iso.datetime()),
      fc.nat(5).map((length) => z.string().min(length)),
      bound.map((least) => z.int().gt(least)),
      bound.map((most) =>
        z
          .number()
          .lt(most)
          .gt(most - 0.5),
      ),
      bound.map((least) => z.int().min(least).multipleOf(7)),
      fc.uniqueArray(text, { minLength: 1 }).map((values) => z.literal(values)),
    ),
    fc.tuple(tie('schema'), fc.nat(2)).map(([item, length]) => z.array(item).min(length)),
    fc.tuple(tie('schema'), tie('schema')).map((items) => z.tuple(items)),
    fc.tuple(tie('schema'), tie('schema')).map((choices) => z.union(choices)),
    tie('schema').map((inner) => inner.nullable()),
    tie('schema').map((value) => z.record(z.enum(['a', 'b']), value)),
    fc.dictionary(name, tie('schema'), { maxKeys: 3 }).map((shape) => z.object({ ...shape })),
  ),
}))

test.each(describeSite(sampleConfig).points)('the template of the $kind $id is accepted', expectAccepted)

test("the template of a plugin's own event is accepted", () =>
  expectAccepted({ id: 'custom:review.added', kind: 'event', description: '', dataSchema: {}, sample: null }))

test.each(['form', 'p', 'a', 'button'])('the template of a slot within <%s> is accepted', (tag) =>
  expectAccepted(describe({ id: 'slot', kind: 'slot', description: '', within: [tag] })),
)

test('the template of a chained rule passes its data on', async () => {
  const Price = z.object({ cents: z.int(), currency: z.string().regex(/^[A-Z]{3}$/) })
  const point = rule(Price, Price, { cents: 450, currency: 'EUR' })
  expect(pluginTemplate(point, 'my-plugin')).toContain('return data')
  await expectAccepted(point)
})

test('the template of a rule with a recursive result is accepted', () => {
  const Tree: z.ZodType = z.object({ children: z.array(z.lazy(() => Tree)), parent: z.lazy(() => Tree).nullable() })
  return expectAccepted(rule(z.object({ tree: Tree })))
})

test('the example of any result schema fits it', () => {
  const fits = (result: z.ZodType) => result.safeParse(schemaExample(rule(result).resultSchema ?? {})).success
  fc.assert(fc.property(schema, fits), propertyRuns(300))
})

test('the template of any kind is accepted, for any data and result schema', async () => {
  const kind = fc.constantFrom('page', 'slot', 'rule', 'event', 'rule')
  const data = fc.dictionary(name, schema, { maxKeys: 3 }).map((shape) => z.object({ ...shape }))
  const property = fc.asyncProperty(kind, data, schema, text, (kind, data, result, description) => {
    const sample = schemaExample(rule(data).resultSchema ?? {})
    const actions = { send: { description, run: () => undefined } }
    return expectAccepted(
      describe({
        id: 'some.point',
        kind,
        route: '/',
        description,
        data,
        sample,
        result,
        actions,
        onFailure: 'skip',
      } as Point),
    )
  })
  await fc.assert(property, propertyRuns(25))
})
