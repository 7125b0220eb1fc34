import { expect, test } from 'vitest'
import { refusalOf } from '../compiler/support'
import { inspect, pluginWith } from './support'

const MUST = "function must(holds) { if (!holds) throw new Error('It does not hold'); return null }"
const page = (entry: string, fields = '') =>
  pluginWith(`${fields} points: { product: { component: () => null,\n${entry} } }`, MUST)
const fetches = "loader: ({ fetch }) => fetch('https://api.example.com/a')"

test.each([
  ['a component that throws', page('component: ({ data }) => data.products.length'), 'trial-failed', 'TypeError'],
  ['a loader that throws', page("loader() { throw new Error('No luck') }"), 'trial-failed', 'No luck'],
  ['markup that is not allowed', page('component: () => <script>go()</script>'), 'trial-failed', 'script'],
  ['a host action that the point lacks', page('component: () => <Form action="signIn" />'), 'trial-failed', 'signIn'],
  [
    'undeclared storage',
    page("loader: ({ storage }) => storage.collection('a').get('b')"),
    'capability-not-granted',
    '"storage"',
  ],
  [
    'an undeclared service',
    page("loader: ({ services }) => services.inventory.stock({ id: 'a' })"),
    'capability-not-granted',
    '"service:inventory"',
  ],
  [
    'an undeclared host',
    page(fetches, "capabilities: ['fetch:example.com'],"),
    'capability-not-granted',
    '"fetch:api.example.com"',
  ],
  [
    'a write in a render',
    page("loader: ({ storage }) => storage.collection('a').put('b', 1)", "capabilities: ['storage'],"),
    'trial-failed',
    'Only an action',
  ],
  [
    'an unknown method',
    page('loader: ({ services }) => services.inventory.stok()', "capabilities: ['service:inventory'],"),
    'trial-failed',
    'Did you mean "stock"?',
  ],
  [
    'a bad input',
    page('loader: ({ services }) => services.inventory.stock({ id: 1 })', "capabilities: ['service:inventory'],"),
    'trial-failed',
    'At id:',
  ],
  [
    'a result that the rule cannot take',
    pluginWith("points: { 'checkout.validate': {\nrun: () => ({ errors: [1] }) } }"),
    'trial-failed',
    'At errors/0:',
  ],
  [
    'a slot that redirects',
    pluginWith("points: { 'product.aside': {\ncomponent: () => redirect('/') } }"),
    'trial-failed',
    'only in a page',
  ],
  ['a top level that throws', pluginWith('\n[missing]: 1'), 'plugin-threw', 'missing is not defined'],
])('%s is refused on its line', async (_name, source, code, text) => {
  expect(await refusalOf(inspect(source))).toMatchObject({
    code,
    diagnostics: [{ line: 4, message: expect.stringContaining(text) }],
  })
})

test.each([
  ['cpuMs', page('loader() { for (;;); }')],
  ['initCpuMs', pluginWith('', 'for (;;);')],
])('an endless loop is refused by %s', async (limit, source) => {
  const error = await refusalOf(inspect(source, { limits: { [limit]: 300 } as never }))
  expect(error).toMatchObject({ limit, diagnostics: [{ message: expect.stringContaining(`${limit} is 300`) }] })
})

test.each([
  [
    'the sample and its request',
    page(
      "loader: ({ data, request, user }) => must(data.product.name === 'Atlas' && request.path === '/products/sample' && !user)",
    ),
  ],
  ['a user on a guarded page', pluginWith('points: { account: { component: ({ user }) => must(user.id) } }', MUST)],
  [
    'empty storage',
    page(
      "loader: async ({ storage }) => must((await storage.collection('a').list()).items.length === 0)",
      "capabilities: ['storage'],",
    ),
  ],
  [
    "a service's sample",
    page(
      "loader: async ({ services }) => must((await services.inventory.stock({ id: 'a' })) === 12)",
      "capabilities: ['service:inventory'],",
    ),
  ],
  [
    'defaults, and placeholders for the other settings',
    page(
      "loader: ({ settings: { a, b, c, d, baseUrl } }) => must(a === 1 && b.length && c >= 5 && d === 'x' && new URL(baseUrl))",
      "settings: { a: { default: 1 }, b: { type: 'string' }, c: { type: 'integer', minimum: 5 }, d: { examples: ['x'] }, baseUrl: { type: 'string' } },",
    ),
  ],
  [
    'a setting whose example would be enormous',
    page('', "settings: { a: Array(6).fill().reduce((items) => ({ type: 'array', minItems: 1000, items }), {}) },"),
  ],
  ['redirect()', page("loader: () => redirect('/login')")],
  ['notFound()', page('component: () => notFound()')],
  [
    'actions and listeners, which are not run',
    pluginWith(
      "points: { login: { component: Original, action: () => must(false) }, 'order.placed': { on: () => must(false) } }",
      MUST,
    ),
  ],
])('the trial passes with %s', async (_name, source) => {
  expect((await inspect(source)).warnings).toEqual([])
})

test.each([
  ['needs fetch', page(fetches, "capabilities: ['fetch:api.example.com'],"), 'a trial cannot fetch'],
  [
    'fetches a made-up URL',
    page(
      'loader: ({ fetch, settings }) => fetch(settings.url)',
      "capabilities: ['fetch:api.example.com'], settings: { url: { type: 'string' } },",
    ),
    'a trial cannot fetch',
  ],
  [
    'redirects to another host',
    page("loader: () => redirect('https://pay.example.com/')"),
    '"redirect:pay.example.com"',
  ],
  [
    'fails on a sample that its `when` rules out',
    pluginWith(
      "points: { 'product.aside': { when: { 'product.tags': 'gift' },\ncomponent: ({ data }) => data.gift.value } }",
    ),
    'fails on the sample data',
  ],
  [
    'has a handler from bundled code',
    `import { jsx } from 'react/jsx-runtime'; ${page("component: () => jsx('b', { onClick() {} })")}`,
    'onClick',
  ],
])('a trial that %s passes with a warning', async (_name, source, text) => {
  expect((await inspect(source)).warnings).toMatchObject([{ message: expect.stringContaining(text) }])
})

test('meta may be a plain object, which the trial checks', async () => {
  expect((await inspect(page("meta: { title: 'A' }"))).warnings).toEqual([])
  expect((await refusalOf(inspect(page('meta: { title: 7 }')))).message).toContain('meta.title must be a string')
})

test("the sample request has a browser's headers, as fields and through get and has", async () => {
  const loader = `loader({ request: { headers } }) {
    must(headers.get('Accept-Language') === 'en' && headers['accept-language'] === 'en' && headers.has('User-Agent'))
    must(headers.get('cookie') === null && !headers.has('get') && !headers.has('constructor'))
    must(Object.keys(headers).join() === 'accept,accept-language,user-agent')
  }`
  expect((await inspect(page(loader))).warnings).toEqual([])
})

test('a title in a slot is warned of', async () => {
  const { warnings } = await inspect(pluginWith("points: { 'product.aside': { component: () => <title>A</title> } }"))
  expect(warnings).toMatchObject([{ message: expect.stringContaining('Only a page') }])
})
