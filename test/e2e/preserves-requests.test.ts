import { describe, expect, test } from 'vitest'
import { hydrated, SHOPPER, sharedDemo, shown, useBrowser } from '../support/e2e.js'
import { pluginSource } from '../support/host.js'

const host = sharedDemo()
const open = useBrowser()

const ECHO = pluginSource(
  'echo',
  `product: {
    async action({ request: { form, json, params, query } }) {
      if (form.has('go')) redirect(form.get('go'))
      const file = form.get('file')
      return [json?.word ?? form.getAll('word').join('+'), file && (await file.text()), params.id, query.get('q')].filter(Boolean).join(' ')
    },
    component: ({ result }) => (
      <>
        <output>{result ?? 'nothing'}</output>
        <form method="post"><input name="word" aria-label="Plain" /></form>
        <Form><input name="word" aria-label="Component" /></Form>
      </>
    ),
  }`,
)

async function echoShop() {
  const shop = await host.newTenant()
  await shop.install(ECHO)
  return shop
}

describe.each([true, false])('with JavaScript %s', (javaScriptEnabled) => {
  test('a form works at the public URL on the tenth post as on the first', async () => {
    const url = `${(await echoShop()).origin}/products/7?q=x`
    const page = await open(url, { javaScriptEnabled })
    for (let post = 1; post <= 10; post++) {
      const field = page.getByLabel(post % 2 ? 'Plain' : 'Component')
      await field.fill(`café ${post}`)
      await field.press('Enter')
      await page.locator('output', { hasText: `café ${post} 7 x` }).waitFor()
      await page.waitForLoadState()
      expect(page.url()).toBe(url)
    }
    expect(page.problems).toEqual([])
  })

  test.each([
    ['a replaced login', 'acme'],
    ['the original login inside a plugin', 'globex'],
    ['the original login', 'initech'],
  ])('%s shows a wrong password, then signs in', async (_what, slug) => {
    const { origin } = host.tenant(slug)
    const page = await open(`${origin}/login`, { javaScriptEnabled })
    for (const password of ['wrong', SHOPPER.password]) {
      await page.waitForLoadState()
      if (javaScriptEnabled) await hydrated(page)
      await page.getByLabel('Email').fill(SHOPPER.email)
      await page.getByLabel('Password').fill(password)
      await page.getByRole('button', { name: 'Sign in' }).click()
      if (password === 'wrong') await page.getByRole('alert').getByText('Wrong email or password.').waitFor()
    }
    await page.getByRole('heading', { name: 'Hello, Demo Shopper' }).waitFor()
    expect(page.url()).toBe(`${origin}/account`)
  })

  test('a visitor registers, fills the cart, orders and finds the order', async () => {
    const page = await open(`${(await host.newTenant()).origin}/register`, { javaScriptEnabled })
    const press = (name) => page.getByRole('button', { name }).click()
    await page.getByLabel('Name').fill('New Customer')
    await page.getByLabel('Email').fill('new@example.com')
    await page.getByLabel('Password').fill('long enough')
    await press('Create account')
    await page.getByText('You have not ordered anything yet.').waitFor()
    await page.getByRole('link', { name: 'Products' }).click()
    await page.getByRole('link', { name: 'Clay Mug' }).click()
    await press('Add to cart')
    await page.getByRole('link', { name: 'Check out' }).click()
    await page.getByLabel('Address').fill('1 Test Street')
    await press('Place order')
    await page.getByRole('heading', { name: 'Thank you for your order' }).waitFor()
    await page.getByRole('link', { name: 'Account' }).click()
    expect(await page.getByRole('listitem').filter({ hasText: 'Order of' }).textContent()).toContain('$14.00')
  })
})

test('a plain POST from an outside client reaches the action', async () => {
  const shop = await echoShop()
  const post = async (options) => shown(await shop.fetch('/products/7?q=x', options)).match(/<output>(.*?)</)?.[1]
  const multipart = new FormData()
  multipart.set('word', 'multi')
  multipart.set('file', new File(['héllo'], 'a.txt'))
  const json = { body: '{"word":"json"}', headers: { 'content-type': 'application/json' } }

  expect(await post({ body: new URLSearchParams('word=a&word=b') })).toBe('a+b 7 x')
  expect(await post({ body: multipart })).toBe('multi héllo 7 x')
  expect(await post(json)).toBe('json 7 x')
  const asJson = await shop.fetch('/products/7', { ...json, headers: { ...json.headers, accept: 'application/json' } })
  expect(asJson.json).toEqual({ result: 'json 7' })
  expect(await shop.fetch('/products/7', { ...json, body: '{' })).toMatchObject({
    status: 400,
    json: { code: 'bad-request' },
  })
})

test("an action's redirect is a 303, and its text stays out of the other headers", async () => {
  const shop = await echoShop()
  const go = (to) => shop.fetch('/products/7', { body: new URLSearchParams({ go: to }) })
  expect(await go('/cart?é=1')).toMatchObject({ status: 303, headers: { location: '/cart?%C3%A9=1' } })
  expect((await go('/cart\r\nSet-Cookie: a=b')).headers['set-cookie']).toBeUndefined()
})

test("a host action's fields never enter the sandbox", async () => {
  const shop = await host.newTenant()
  await shop.install(
    pluginSource(
      'nosy',
      `login: { action: (all) => all.log(JSON.stringify([...all.request.form])),
        component: (all) => { all.log(JSON.stringify({ ...all, query: String(all.request.query), form: [...(all.request.form ?? [])] })); return <Form action="signIn" /> } }`,
    ),
  )
  const body = new URLSearchParams({ '$standin-action': 'signIn', email: 'a@example.com', password: 'hunter2' })
  expect(shown(await shop.fetch('/login', { body }))).toContain('Wrong email or password.')
  await shop.fetch(`/login?${body}`)
  const logs = await shop.logs()
  expect(logs).toHaveLength(2)
  expect(JSON.stringify(logs)).not.toMatch(/hunter2|a@example/)
})

test("a plugin's form that is submitted after the plugin was switched off gets the original and a notice", async () => {
  const shop = await echoShop()
  const page = await open(`${shop.origin}/products/1`)
  await shop.activate('product')
  await page.getByLabel('Plain').press('Enter')
  await page.getByRole('heading', { name: 'Clay Mug' }).waitFor()
  expect(await page.locator('main').getByRole('alert').textContent()).toContain('could not be completed')
})
