import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { loadPlugin, type TestPlugin } from '../../lib/testing/index'
import { refusalOf } from '../compiler/support'
import { site } from '../inspect/site'

const limits = { compileMs: 60_000, initCpuMs: 20_000, cpuMs: 20_000, wallMs: 60_000 }
const folder = mkdtempSync(join(tmpdir(), 'standin-testing-'))

function write(name: string, content: string) {
  const path = join(folder, name)
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(path, content)
  return path
}

const SOURCE = `import { definePlugin, Form, Host, island, Link, notFound, Original, redirect } from 'standin/plugin'
import { shout } from 'lib:text@1'
const Like = island(({ count }) => <button onClick={() => {}}>{count}</button>)
let calls = 0
export default definePlugin({
  name: 'reviews',
  settings: { heading: { type: 'string', default: 'Reviews' } },
  capabilities: ['browser', 'storage', 'events', 'service:inventory', 'fetch:api.example.com'],
  points: {
    product: {
      loader: ({ storage, request }) => request.params.id === 'gone' ? notFound() : storage.collection(request.params.id).list(),
      meta: ({ data }) => ({ title: data.product.name }),
      async action({ storage, emit, request: { form, json, params } }) {
        const reviews = storage.collection(params.id)
        const text = json ?? form.get('text') ?? form.get('file').name
        const id = String((await reviews.list()).items.length)
        await reviews.put(id, text)
        await emit('review.added', { text })
        if (text === 'throw') throw new Error('Not this one')
        if (form.has('next')) redirect(form.get('next'))
        return 'Saved ' + id
      },
      component: ({ loaded, result }) => <Form>{result}{loaded.items.map(({ id, value }) => <p key={id}>{value}</p>)}</Form>,
    },
    login: {
      component: ({ settings, user, request }) => (
        <div><h1>{shout(settings.heading)} {user?.id} {request.query.get('q')} {++calls}</h1><Link href="/" prefetch>Home</Link><Like count={2} /><Original /></div>
      ),
    },
    'product.aside': { component: async ({ services }) => <Host.Badge tone={'n' + await services.inventory.stock({ id: 'a' })} /> },
    'checkout.validate': { run: ({ data }) => ({ errors: data.phone.length < 3 ? ['Too short'] : data.phone === 'bad' ? 1 : [] }) },
    'order.placed': {
      async on({ data, fetch, log }) {
        const response = await fetch('https://api.example.com/orders', { method: 'POST', body: data.id })
        log(await response.text())
      },
    },
  },
})`

let plugin: TestPlugin
beforeAll(async () => {
  write(
    'project/.standin/site.json',
    JSON.stringify({ ...site, limits, libraries: [{ name: 'text', version: '1.0.0', file: 'text.ts' }] }),
  )
  write('project/.standin/text.ts', 'export const shout = (text: string) => text.toUpperCase()')
  plugin = await loadPlugin(write('project/src/reviews.tsx', SOURCE), {
    settings: { heading: 'Hello' },
    fetch: async (request) => new Response(`${request.method} ${await request.text()}`),
  })
})
afterAll(async () => {
  await plugin?.close()
  rmSync(folder, { recursive: true })
})

test('a page is rendered from fresh state, for the visitor that the test gives', async () => {
  await plugin.render('login')
  const { html } = await plugin.render('login', { user: { id: 'sam' }, query: { q: 'a b' } })
  expect(html.replaceAll('<!-- -->', '')).toBe(
    '<div><h1>HELLO sam a b 1</h1><a href="/">Home</a><standin-island><button>2</button></standin-island><standin-original></standin-original></div>',
  )
})

test('meta and notFound() are reported', async () => {
  expect(await plugin.render('product')).toMatchObject({ meta: { title: 'Atlas' }, notFound: false })
  expect(await plugin.render('product', { params: { id: 'gone' } })).toMatchObject({ html: '', notFound: true })
})

test('forms are submitted, and storage is kept between calls', async () => {
  const visit = { params: { id: 'kept' } }
  const upload = new FormData()
  upload.set('file', new File(['…'], 'photo.png'))
  await plugin.submit('product', { text: 'Good' }, visit)
  expect((await plugin.submit('product', upload, visit)).html).toContain('Saved 1<p>Good</p><p>photo.png</p>')
  expect(await plugin.callAction('product', 'Great', visit)).toBe('Saved 2')
  expect(await plugin.submit('product', { text: 'Fine', next: '/thanks' }, visit)).toMatchObject({
    redirect: '/thanks',
  })
  expect(plugin.emitted.at(-1)).toEqual({ name: 'review.added', data: { text: 'Fine' } })
})

test('an action that fails rejects with its line, and leaves nothing behind', async () => {
  const visit = { params: { id: 'undone' } }
  const emitted = plugin.emitted.length
  expect((await refusalOf(plugin.submit('product', { text: 'throw' }, visit))).message).toMatch(
    /^reviews.tsx:19:\d+ Not this one/,
  )
  const away = await refusalOf(plugin.submit('product', { text: 'a', next: 'https://example.com/' }, visit))
  expect(away.code).toBe('redirect-refused')
  expect((await plugin.render('product', visit)).html).not.toContain('<p>')
  expect(plugin.emitted).toHaveLength(emitted)
})

test('actions at the same time lose no update', async () => {
  const results = await Promise.all(
    ['a', 'b', 'c'].map((text) => plugin.callAction('product', text, { params: { id: 'race' } })),
  )
  expect(results).toEqual(['Saved 0', 'Saved 1', 'Saved 2'])
})

test('a slot gets the samples of services', async () => {
  expect((await plugin.render('product.aside')).html).toMatch(/^<standin-component name="Badge" props=".*n12/)
})

test("a rule's result is given, and held to the point's schema", async () => {
  expect(await plugin.run('checkout.validate', { data: { phone: '1' } })).toEqual({ errors: ['Too short'] })
  expect((await refusalOf(plugin.run('checkout.validate', { data: { phone: 'bad' } }))).code).toBe('output-invalid')
})

test('an event is delivered, with fetch answered by the test', async () => {
  await plugin.run('order.placed')
  expect(plugin.logs).toEqual([{ level: 'info', message: 'POST first' }])
})

test('a call for the wrong point says what to do', async () => {
  expect((await refusalOf(plugin.render('logn'))).message).toContain('Did you mean "login"?')
  expect((await refusalOf(plugin.render('checkout.validate'))).message).toContain('Use run()')
  expect((await refusalOf(plugin.submit('login', {}))).message).toContain('has no action')
})

test('the site, libraries and services can be given, and there is no network', async () => {
  const file = pathToFileURL(write('elsewhere/reviews.tsx', SOURCE))
  expect((await refusalOf(loadPlugin(file))).message).toContain('Run "standin types"')
  expect((await refusalOf(loadPlugin(file, { site, limits }))).code).toBe('import-unresolved')

  const libraries = { 'text@1.2.0': write('elsewhere/text.js', 'export const shout = String') }
  const other = await loadPlugin(file, { site, limits, libraries, services: { inventory: { stock: () => 0 } } })
  try {
    expect((await other.render('product.aside')).html).toContain('n0')
    expect((await refusalOf(other.run('order.placed'))).code).toBe('fetch-refused')
  } finally {
    await other.close()
  }
})
