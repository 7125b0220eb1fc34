import { expect, test } from 'vitest'
import { sharedDemo, shown } from '../support/e2e.js'
import { pluginSource } from '../support/host.js'

const host = sharedDemo()

/** Behaves in the trial render, and misbehaves for `?bad`. */
const misbehaving = (code) =>
  pluginSource(
    'secret-name',
    `checkout: { component: async ({ request }) => {
      if (request.query.has('bad')) { ${code} }
      return <h1>Override</h1> } }`,
  )

test.each([
  ['throws', "throw new Error('secret-text')", 'plugin-threw'],
  ['loops', 'for (;;) {}', 'limit-exceeded'],
  ['cannot be interrupted', "new Array(1e9) + ''", 'limit-exceeded'],
  ['never settles', 'await new Promise(() => {})', 'plugin-stalled'],
  ['returns a script', "return <script>{'secret-text'}</script>", 'output-invalid'],
  ['redirects to another origin', "redirect('//secret-text.example')", 'redirect-refused'],
])('a plugin that %s gives the original, and a log entry for its tenant alone', async (_what, code, errorCode) => {
  const [shop, other] = [await host.newTenant(), await host.newTenant()]
  await shop.install(misbehaving(code))
  const response = await shop.fetch('/checkout?bad')
  expect(response.status).toBe(200)
  expect(shown(response)).toContain('<h1>Checkout</h1>')
  expect(shown(response)).toContain('<title>Checkout</title>')
  expect(JSON.stringify(response)).not.toMatch(/secret-(name|text)/)
  expect(await shop.logs()).toMatchObject([{ plugin: 'secret-name', code: errorCode }])
  expect(await other.logs()).toEqual([])
  expect(shown(await shop.fetch('/checkout'))).toContain('<h1>Override</h1>')
})

test('the log names the line of the uploaded file', async () => {
  const shop = await host.newTenant()
  await shop.install(misbehaving('request.missing.field'))
  await shop.fetch('/checkout?bad')
  expect(await shop.logs()).toMatchObject([{ line: 5, level: 'error' }])
})

test('another tenant gets its override throughout, while one is hit on a looping plugin', async () => {
  const [looping, healthy] = [await host.newTenant(), await host.newTenant()]
  await looping.install(misbehaving("if (Math.random() < 0.3) new Array(1e9) + ''; for (;;) {}"))
  await healthy.install(misbehaving(''))
  let flooding = true
  const flood = Promise.all(Array.from({ length: 24 }, () => looping.fetch('/checkout?bad'))).finally(() => {
    flooding = false
  })
  do expect(shown(await healthy.fetch('/checkout'))).toContain('<h1>Override</h1>')
  while (flooding)
  for (const response of await flood) expect(shown(response)).toContain('<h1>Checkout</h1>')
})

test('a failed action is reported above the original, and ran once', async () => {
  const shop = await host.newTenant()
  await shop.install(
    pluginSource(
      'failing',
      `checkout: { action: ({ log }) => { log('ran'); throw new Error('secret-text') }, component: () => <h1>Override</h1> }`,
    ),
  )
  const response = await shop.fetch('/checkout', { body: new URLSearchParams({ a: '1' }) })
  expect(shown(response)).toMatch(/role="alert"[^>]*>Sorry, that could not be completed.*<h1>Checkout<\/h1>/)
  expect(response.text).not.toContain('secret-text')
  expect((await shop.logs()).filter(({ message }) => message === 'ran')).toHaveLength(1)

  const asJson = await shop.fetch('/checkout', { body: '{}', headers: { 'content-type': 'application/json' } })
  expect(asJson).toMatchObject({ status: 500, json: { code: 'action-failed' } })
})

test("a plugin that fails for many visitors is suspended, but not by another site's embedding it", async () => {
  const shop = await host.newTenant()
  await shop.install(misbehaving('throw null'))
  async function failFor10Visitors(headers) {
    for (let visitor = 1; visitor <= 10; visitor++) {
      await shop.fetch('/checkout?bad', { headers: { ...headers, 'x-forwarded-for': `192.0.2.${visitor}` } })
    }
    return (await host.must('GET', `${shop.base}/points/checkout`)).plugins[0].health.state
  }
  expect(await failFor10Visitors({ 'sec-fetch-site': 'same-site', 'sec-fetch-dest': 'image' })).not.toBe('suspended')
  expect(await failFor10Visitors({})).toBe('suspended')
  expect(shown(await shop.fetch('/checkout'))).toContain('<h1>Checkout</h1>')
})
