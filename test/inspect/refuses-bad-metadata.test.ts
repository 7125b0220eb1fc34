import { expect, test } from 'vitest'
import { refusalOf } from '../compiler/support'
import { site } from './site'
import { inspect, pluginWith } from './support'

const run = '() => null'

/** Each row marks with `»` the place that the refusal must name. */
test.each([
  ["»name: 'My/Page'", 'like "my-page"'],
  ["»name: 'My Page '", 'single inner spaces'],
  ['»name: undefined', 'has no name'],
  ['»points: {}', 'extends no point'],
  ['»points: []', 'has [] as "points"'],
  [`points: { »'/login': { component: ${run} } }`, 'Did you mean "login"?'],
  [`points: { »warehouse: { component: ${run} } }`, 'It has login, account'],
  [`points: { »'custom:a b': { on: ${run} } }`, 'like "custom:review.added"'],
  [`points: { login: { component: ${run} }, »Login: { component: ${run} } }`, 'twice'],
  [`points: { »login: ${run} }`, 'Write it like { component:'],
  [`points: { »'checkout.validate': {} }`, 'no "run"'],
  ['points: { login: { »component: <p /> } }', 'an element or another object as "component"'],
  [`points: { login: { component: ${run}, »meta: 'a' } }`, 'Make it a function'],
  [`points: { login: { component: ${run}, »lodaer: ${run} } }`, 'Did you mean "loader"?'],
  [`points: { 'product.aside': { component: ${run}, »loader: ${run} } }`, 'It takes component, when'],
  [`points: { 'product.aside': { component: ${run}, »when: { 'product.tag': 'a' } } }`, 'Did you mean "tags"?'],
  [`points: { 'product.aside': { component: ${run}, »when: { 'product.name': {} } } }`, 'Give a string'],
  [`points: { 'product.aside': { component: ${run}, »when: ${run} } }`, 'a function as "when"'],
  ["»capabilites: ['storage']", 'Did you mean "capabilities"?'],
  ["»capabilities: 'storage'", 'Make it a list'],
  ["capabilities: ['events', »'storge']", 'Did you mean "storage"?'],
  ["capabilities: [»'service:inventroy']", 'Did you mean "service:inventory"?'],
  ["capabilities: [»'fetch:https://example.com/']", 'names no single host'],
  ["capabilities: [»'fetch:*.example.com']", 'names no single host'],
  ["capabilities: [»'redirect:a.example@b.example']", 'names no single host'],
  ['»css: {}', 'Make it a string'],
  ["settings: { »heading: 'Hello' }", 'Give a JSON Schema'],
  ["settings: { »'a b': {} }", 'Start with a letter'],
  ["settings: { a: { »type: 'text' } }", '"text" as "type": use one of string'],
  ["settings: { a: { »items: { minLength: 'two' } } }", '"two" as "items.minLength"'],
  ["settings: { a: { »pattern: '(' } }", 'not a regular expression'],
  ["settings: { a: { »$ref: '#' } }", 'references are not supported'],
  [
    "settings: { a: { type: 'number', »default: '5' } }",
    'the default "5", which breaks its own schema. It is of type "string", but should be "number"',
  ],
  ["settings: { a: { enum: ['x', 'y'], »default: 'z' } }", '["x","y"]'],
  [`settings: { »a: { pattern: '^(a+)+$', default: '${'a'.repeat(60)}!' } }`, 'takes too long to check'],
  ['»settings: { a: Array(40).fill().reduce((not) => ({ not }), {}) }', 'too deeply nested'],
  ["css: 'a { color: red } b.».c {}'", 'error in its CSS'],
  ["css: ['a { color: red }', '»@import \"b.css\";'].join('\\n')", 'imports "b.css" in its CSS'],
])('%s', async (marked, text) => {
  const error = await refusalOf(inspect(pluginWith(marked.replace('»', ''))))
  expect(error.diagnostics).toEqual([
    { line: 3, column: marked.indexOf('»') + 1, message: expect.stringContaining(text) },
  ])
})

test('a message names the file, the place, the bad value and the fix', async () => {
  const source = `const points = {\n    Logn: { component: ${run} },\n}\nexport default { name: 'a', points }`
  expect(await refusalOf(inspect(source, { filename: 'branded-login.tsx' }))).toMatchObject({
    code: 'unknown-point',
    message: 'branded-login.tsx:2:5 extends "Logn", which is not a point of this site. Did you mean "login"?',
  })
})

test('all faults are listed at once', async () => {
  const error = await refusalOf(inspect(pluginWith("name: 7,\ncapabilities: ['x'],\nsettings: { a: 1 }")))
  expect(error).toMatchObject({ code: 'metadata-invalid', diagnostics: [{ line: 3 }, { line: 4 }, { line: 5 }] })
})

test('a component as the default export is told where it belongs', async () => {
  const error = await refusalOf(inspect('\nexport default function Page() { return <p /> }'))
  expect(error.message).toMatch(/^a.tsx:2:1 has a function as its default export. Export definePlugin/)
})

test('a field that means nothing here is only a warning', async () => {
  const { warnings, manifest } = await inspect(
    pluginWith("author: 'Sam',\nsettings: { a: { label: 'A', default: 1 } }"),
  )
  expect(warnings).toMatchObject([{ line: 3 }, { line: 4 }])
  expect(manifest.settings).toEqual({ a: { default: 1 } })
})

test('an island needs browser, which a site with a shared origin refuses', async () => {
  const island = 'const Counter = island(() => null)'
  expect((await refusalOf(inspect(pluginWith('', island)))).message).toContain(
    '"Counter", which needs the capability "browser"',
  )
  const shared = { site: { ...site, browserAllowed: false } }
  const error = await refusalOf(inspect(pluginWith("capabilities: ['browser']", island), shared))
  expect(error.message).toContain('its tenants share an origin')
})

test.each(['MyLogin', 'Branded Login'])('the name %s is kept as it is', async (name) => {
  expect((await inspect(pluginWith(`name: '${name}'`))).manifest.name).toBe(name)
})

test.each(['tbody', 'select'])('css is refused for a slot directly inside <%s>', async (tag) => {
  const points = site.points.map((point) => (point.kind === 'slot' ? { ...point, within: [tag] } : point))
  const upload = (fields) => inspect(pluginWith(fields), { site: { ...site, points } })
  const slot = `points: { 'product.aside': { component: ${run} } }`

  expect((await refusalOf(upload(`css: 'a { top: 0 }', ${slot}`))).message).toContain(`directly inside <${tag}>`)
  expect((await upload(slot)).manifest.style).toBeNull()
  expect((await upload("css: 'a { top: 0 }'")).manifest.style).not.toBeNull()
})

test('a boolean "required" is accepted, and warned of where it cannot hold', async () => {
  const settings = "a: { type: 'object', required: true, default: {} },\nb: { type: 'string', required: false }"
  const { manifest, warnings } = await inspect(pluginWith(`settings: { ${settings} }`))
  expect(manifest.settings).toEqual({ a: { type: 'object', default: {} }, b: { type: 'string' } })
  expect(warnings).toMatchObject([{ line: 4, message: expect.stringContaining('so it is required') }])
})
