import { beforeAll, expect, test } from 'vitest'
import { shown, useBrowser, wasReloaded } from '../support/e2e.js'
import { cookiesOf, pluginSource } from '../support/host.js'
import { follow, tenantWith } from './steps.js'

const MARK = '<p id="plugin">'

/** What must work in the host in `conventions`, however it is built and served. */
export function featuresWork(host) {
  const open = useBrowser()
  let [bare, marked] = []

  beforeAll(async () => {
    const entry = `{ component: ({ tenant }) => <>${MARK}{tenant.slug}</p><Original /></> }`
    bare = await host.newTenant()
    marked = await tenantWith(host, ['plain', 'guarded', "'shelf-id'"].map((id) => `${id}: ${entry}`).join())
  })

  test.each(['/plain', '/shelf/77'])(
    "a link to %s leads to the override, and the next tenant's to the original",
    async (path) => {
      const page = await open(marked.origin)
      await follow(page, path)
      expect([await page.locator('#plugin').textContent(), await wasReloaded(page), page.problems]).toEqual([
        marked.slug,
        false,
        [],
      ])
      expect(await bare.fetch(path)).toMatchObject({ status: 200, text: expect.not.stringContaining('"plugin"') })
    },
  )

  test('a slot shows each tenant its own plugin, on a page that is a point and on one that is none', async () => {
    const shop = await tenantWith(host, 'banner: { component: ({ tenant }) => <p>Banner of {tenant.slug}</p> }')
    for (const path of ['/slotted', '/slotted/other']) {
      const [own, other] = [await open(shop.origin), await open(bare.origin + path)]
      await follow(own, path)
      await own.getByText(`Banner of ${shop.slug}`).waitFor()
      await own.reload()
      await own.getByText(`Banner of ${shop.slug}`).waitFor()
      await other.getByText('The usual banner').first().waitFor()
      expect([await other.content(), own.problems]).toEqual([expect.not.stringContaining('Banner of'), []])
    }
  })

  test('a whole page hides the layouts for as long as it is shown', async () => {
    const shop = await tenantWith(host, 'grouped: { wholePage: true, component: () => <h1>Whole</h1> }')
    const page = await open(shop.origin)
    await follow(page, '/grouped')
    await page.getByRole('heading', { name: 'Whole' }).waitFor()
    expect(await page.locator('body').innerText()).toBe('Whole')
    await page.goBack()
    await page.locator('header').waitFor()
    await page.goForward()
    await page.locator('header').waitFor({ state: 'hidden' })
    expect([await wasReloaded(page), page.problems]).toEqual([false, []])
  })

  test("a plugin's form runs its action", async () => {
    const shop = await tenantWith(
      host,
      `plain: {
        action: ({ request }) => 'Got ' + request.form.get('word'),
        component: ({ result }) => <Form><input name="word" aria-label="Word" /><p>{result}</p></Form>,
      }`,
    )
    for (const javaScriptEnabled of [true, false]) {
      const page = await open(`${shop.origin}/plain`, { javaScriptEnabled })
      await page.getByLabel('Word').fill('it')
      await page.getByLabel('Word').press('Enter')
      await expect.poll(() => page.getByText('Got it').count(), { timeout: 20_000 }).toBe(1)
    }
  })

  test('the access rule holds for the override, and the host decides for a request of no tenant', async () => {
    const signedIn = { headers: { cookie: 'user=ada' } }
    expect(await marked.fetch('/guarded')).toMatchObject({
      status: 307,
      text: expect.not.stringContaining('members'),
    })
    expect(shown(await marked.fetch('/guarded', signedIn))).toMatch(/id="plugin".*For members/)
    expect((await host.send('elsewhere.example', '/guarded')).status).toBe(404)
    expect(shown(await host.send('elsewhere.example', '/guarded', signedIn))).toContain('For members')
  })

  test("the tenant is the one that the host's proxy names, and not the client", async () => {
    const at = (headers) => host.send('elsewhere.example', '/plain', { headers })
    expect((await at({ 'x-team': marked.slug })).text).not.toContain(MARK)
    expect((await at({ 'x-team': bare.slug, cookie: `team=${marked.slug}` })).text).toContain(MARK + marked.slug)
  })

  test('a preview shows to its holder alone, and a rollout keeps each visitor on one side', async () => {
    const shop = await host.newTenant()
    await shop.upload(pluginSource('next', 'plain: { component: () => <h1>Unreleased</h1> }'))
    const sees = async (cookie = '') =>
      (await shop.fetch('/plain', { headers: { cookie } })).text.includes('Unreleased')
    const { token } = await shop.previewOf('plain', { name: 'next' })
    const holder = cookiesOf(await shop.fetch(`/plain?standin-preview=${token}`))
    expect([await sees(holder), await sees()]).toEqual([true, false])

    await host.must('PUT', `${shop.base}/points/plain/rollout`, { percent: 50, plugins: [{ name: 'next' }] })
    const sides = new Set()
    for (let visitor = 0; visitor < 24; visitor++) {
      const side = await sees(`standin-visitor=${visitor}`)
      expect(await sees(`standin-visitor=${visitor}`)).toBe(side)
      sides.add(side)
    }
    expect(sides.size).toBe(2)
  })
}
