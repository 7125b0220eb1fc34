/**
 * Holds the rule that an override changes nothing else about a page. Each request goes to three tenants of the host in
 * `conventions`: one with nothing active, one whose plugin renders only `<Original />`, and one whose plugin adds a
 * paragraph and some CSS. The first one's answer is the expectation for the others.
 */
import { beforeAll, describe, expect, test, vi } from 'vitest'
import { hydrated, shown, useBrowser, wasReloaded } from '../support/e2e.js'
import { pluginSource } from '../support/host.js'
import { snapshot } from './snapshot.js'
import { follow, tenantWith } from './steps.js'

const HEADERS = ['content-type', 'location', 'set-cookie', 'x-from-config', 'x-from-proxy', 'x-middleware-rewrite']
const MARK = '<p id="plugin">'

const PRERENDERED = `/plain /alias /tabs/one /blog/first /about /slow /docs /docs/a/b /grouped /options
  /client /album/pic/1`.split(/\s+/)
const DYNAMIC =
  '/live?a=1&a=2 /tabs/two /blog/caf%C3%A9 /blog/unlisted /docs/c /files/a/b%20c /form /slotted /streamed'.split(' ')
const CLASSIC_ONLY = '/listed/known /listed/a%2Fb /listed/%C3%BCber /strict /forced?a=1'.split(' ')
const ENDINGS = ['forbidden', 'unauthorized', 'missing', 'away', 'moved', 'broken'].map((how) => `/ends/${how}`)
const NO_PAGES = `/robots.txt /sitemap.xml /manifest.webmanifest /icon.svg /apple-icon.png /terms.txt /blog/sitemap.xml
  /blog/opengraph-image.png /blog/icon /blog/feed /plain/opengraph-image.png /plain/twitter-image.png`.split(/\s+/)

const essentials = ({ status, headers }) => ({
  status,
  ...Object.fromEntries(HEADERS.map((name) => [name, headers[name]])),
})

/**
 * `host` runs a production build of that application, with `cacheComponents` if `shells` is set. `next` names an older
 * version of Next. With that option some of those get the original wrong, so the comparison leaves these cases out:
 * - 16.0 keeps a page's `use cache` value after `revalidatePath` of its path, sends a `loading` fallback first for a
 *   boundary that holds a stylesheet, and encodes a param twice for the hooks after a link is followed.
 * - 16.3 does not serve the prerendered page of an optional catch-all without segments, and reloads at a link to it.
 */
export function changesNothingElse(host, { shells, next = '' }) {
  const open = useBrowser()
  const isNext160 = next === '16.0'
  const prerendered = (shells ? PRERENDERED : [...PRERENDERED, ...CLASSIC_ONLY]).filter(
    (path) => next !== '16.3' || path !== '/docs',
  )
  const pages = [...prerendered, ...DYNAMIC]
  const linked = [...pages, '/ends/missing', '/ends/away'].filter((path) => !isNext160 || path !== '/blog/caf%C3%A9')
  let [bare, mirror, marked] = []

  beforeAll(async () => {
    ;[bare, mirror, marked] = [await host.newTenant(), await host.newTenant(), await host.newTenant()]
    const { items } = await host.must('GET', `${bare.base}/points?limit=100`)
    const ids = items.filter(({ kind }) => kind === 'page').map(({ id }) => id)
    const everywhere = ids.map((id) => `'${id}': { component: Page }`).join(', ')
    await mirror.install(pluginSource('mirror', everywhere, '', 'const Page = () => <Original />'))
    const page = `const Page = ({ tenant }) => <>${MARK}{tenant.slug}</p><Original /></>`
    await marked.install(pluginSource('marked', everywhere, "css: 'p { color: teal }'", page))
  })

  const ask = (path, options) => Promise.all([bare, mirror, marked].map((shop) => shop.fetch(path, options)))

  describe('by HTTP', () => {
    test.each(pages)('%s has the same status, headers, head and body', async (path) => {
      const [original, ...overrides] = await ask(path, { headers: { cookie: 'user=ada', 'accept-language': 'de' } })
      expect([original.status, overrides[1].text.includes(MARK)]).toEqual([200, true])
      // What has arrived when a stream starts is a matter of timing. The browser's tests compare how it ends.
      const streams = path === '/streamed' || (shells && DYNAMIC.includes(path))
      for (const override of overrides) {
        expect(essentials(override)).toEqual(essentials(original))
        // The prerendered HTML of a rewritten path shows the hooks' values for its destination, until it hydrates.
        if (streams || path === '/alias' || (isNext160 && path === '/slow' && override.text.includes(MARK))) continue
        const [got, wanted] = [snapshot(override.text), snapshot(original.text)]
        expect([got.tags, got.body]).toEqual([wanted.tags, wanted.body])
        expect(wanted.strayed).toEqual(expect.arrayContaining(got.strayed))
      }
    })

    test.each([...ENDINGS, '/no/such/page', '/guarded', '/guarded?hide', ...(shells ? [] : ['/listed/unknown'])])(
      '%s ends in the same way',
      async (path) => {
        const [original, ...overrides] = await ask(path)
        if (!shells || !ENDINGS.includes(path)) expect(original.status).toBeGreaterThan(300)
        for (const override of overrides) expect(essentials(override)).toEqual(essentials(original))
      },
    )

    test.each(NO_PAGES)("%s is not taken for a point's page", async (path) => {
      const [original, ...overrides] = await ask(path)
      expect([original.status, original.headers['content-type']]).toEqual([200, expect.not.stringContaining('html')])
      for (const { text } of overrides) expect(text).toBe(original.text)
    })

    test.each(['/plain', '/slow'])("the plugin's stylesheet is in the head of %s", async (path) => {
      const [head] = (await marked.fetch(path)).text.split('</head>')
      expect(head).toMatch(/<link rel="stylesheet" href="\/api\/standin\/assets\//)
    })

    test('a POST to a route handler beside a point reaches that handler', async () => {
      const posted = await marked.fetch('/blog/feed', { body: 'a=1', headers: { origin: marked.origin } })
      expect(posted.json).toEqual({ posted: 'a=1' })
    })

    test('a dynamic page under loading.jsx still streams, and no tag leaves its head', async () => {
      const [original, ...overrides] = (await ask('/streamed')).map(({ text }) => snapshot(text))
      for (const { body, tags, strayed } of overrides) {
        expect([body, tags]).toEqual([expect.stringContaining('<p>Loading</p>'), original.tags])
        expect(original.strayed).toEqual(expect.arrayContaining(strayed))
      }
    })

    test.each(prerendered)('%s stays prerendered for others, and never holds a plugin', async (path) => {
      await marked.fetch(path)
      const { headers, text } = await bare.fetch(path)
      expect([headers['x-nextjs-cache'], text.includes('"plugin"')]).toEqual(['HIT', false])
    })

    test.each([
      ['/stock/77', ['/stock/77']],
      ['/stock/77', ['/stock/[id]', 'page']],
      ['/shelf/77', ['/shelf/77']],
      ['/shelf/77', ['/shelf/[id]', 'page']],
    ])('%s keeps its data until revalidatePath(%j)', async (path, revalidate) => {
      const restock = (body) => bare.fetch('/api/restock', { body: JSON.stringify(body) })
      // The override asks first, so that it is the one to fill the cache.
      const levels = async () => {
        const seen = []
        for (const shop of [marked, mirror, bare]) seen.push(/Level (\d+)/.exec(shown(await shop.fetch(path)))[1])
        return seen
      }
      const [before] = await levels()
      const level = Number(before) + 1
      await restock({ level })
      expect((await levels())[0]).toBe(before)
      await restock({ level, revalidate })
      const fresh = String(level)
      await expect.poll(levels, { timeout: 20_000 }).toEqual([fresh, fresh, isNext160 ? expect.any(String) : fresh])
      expect((await bare.fetch(path)).text).not.toContain('"plugin"')
    })
  })

  describe('in a browser', () => {
    async function stateOf(page) {
      const { tags, body } = snapshot(await page.content())
      const rest = await page.evaluate(() => ({
        path: location.pathname + location.search,
        scrolled: scrollY > 200,
        focus: document.activeElement.tagName,
        transitions: window.transitions,
      }))
      return { tags: [...new Set(tags)], body, reloaded: await wasReloaded(page), ...rest }
    }

    async function arrive(shop, path) {
      const page = await open(shop.origin)
      await hydrated(page)
      await page.getByRole('button', { name: 'Layout 0' }).click()
      await page.getByRole('button', { name: 'Layout 1' }).waitFor()
      // Only what the navigation causes is compared.
      page.problems.length = 0
      await follow(page, path)
      await page.getByRole('heading').first().waitFor()
      await page
        .getByText(/^(Later|Loading)$/)
        .first()
        .waitFor({ state: 'hidden' })
      return page
    }

    test.each(linked)('a link to %s leads to the same state', async (path) => {
      const [original, override] = await Promise.all([arrive(bare, path), arrive(marked, path)])
      if (pages.includes(path)) await override.locator('#plugin').waitFor()
      await vi.waitFor(async () => expect(await stateOf(override)).toEqual(await stateOf(original)), {
        timeout: 20_000,
      })
      expect(await stateOf(override)).toMatchObject({ reloaded: false, body: expect.stringContaining('Layout 1') })
      if (prerendered.includes(path)) expect(await stateOf(override)).toMatchObject({ scrolled: false })
      if (pages.includes(path)) expect(original.problems).toEqual(expect.arrayContaining(override.problems))
    })

    test.each(['/plain', '/live', '/blog/first'])(
      'a link that prefetches %s whole leads to the override',
      async (path) => {
        const page = await open(marked.origin)
        await follow(page, path, { whole: true })
        expect([await page.locator('#plugin').textContent(), await wasReloaded(page)]).toEqual([marked.slug, false])
      },
    )

    test('an intercepted link opens the modal, and a reload the override', async () => {
      const page = await open(`${marked.origin}/album`)
      await hydrated(page)
      await page.getByRole('link', { name: 'A picture' }).click()
      await page.getByRole('heading', { name: 'In the modal' }).waitFor()
      expect(await page.locator('#plugin').count()).toBe(0)
      await page.reload()
      await page.getByRole('heading', { name: 'The whole picture' }).waitFor()
      expect(await page.locator('#plugin').count()).toBe(1)
    })

    test('the original hydrates, and its server action answers with the override', async () => {
      const page = await open(`${marked.origin}/client`)
      await hydrated(page)
      await page.getByRole('button', { name: 'Page 0' }).click()
      await page.getByRole('button', { name: 'Page 1' }).waitFor()
      await page.goto(`${marked.origin}/form`)
      await hydrated(page)
      await page.getByLabel('User').fill('ada')
      await page.getByLabel('User').press('Enter')
      await page.getByText('Hello, ada').waitFor()
      expect([await page.locator('#plugin').count(), await wasReloaded(page), page.problems]).toEqual([1, false, []])
    })
  })

  describe("a plugin's meta adds to the host's", () => {
    const META = `{ alternates: { canonical: '/mine' }, openGraph: { description: 'Mine' }, robots: { noimageindex: true },
      twitter: { title: 'Mine' } }`
    const isSet = (tag) => /canonical|og:description|twitter:(title|description)|"robots"/.test(tag)

    test.each([
      ['/plain', 'plain'],
      ['/live', 'live'],
      ['/grouped', 'grouped'],
      ['/blog/first', 'blog-slug'],
    ])('at %s', async (path, point) => {
      const shop = await tenantWith(host, `'${point}': { meta: () => (${META}), component: () => <Original /> }`)
      const tagsAt = async (tenant) => snapshot((await tenant.fetch(path)).text).tags
      const [original, override] = [await tagsAt(bare), await tagsAt(shop)]
      expect(override).toEqual(expect.arrayContaining(original.filter((tag) => !isSet(tag))))
      expect(override).toContain(`<link rel="canonical" href="${shop.origin}/mine">`)
      expect(override).toContain('<meta property="og:description" content="Mine">')
      const rules = (tags) =>
        /content="(.*)"/
          .exec(tags.find((tag) => tag.includes('"robots"')))[1]
          .split(', ')
          .sort()
      expect(rules(override)).toEqual([...rules(original), 'noimageindex'].sort())
    })
  })
}
