import { describe, expect, test, vi } from 'vitest'
import { shown, useBrowser, wasReloaded } from '../support/e2e.js'
import { pluginSource } from '../support/host.js'
import { follow, tenantWith, untilKept } from './steps.js'

const statusOf = ({ headers }) => headers['x-standin-cache']
const as = (user) => ({ headers: { cookie: `user=${user}` } })

/**
 * How a production build of the host in `conventions` keeps the responses of overrides. With `cacheComponents`, Next
 * before 16.3 stops caching a page with params once it has been revalidated, also without Standin: `cachesOnce` says so.
 */
export function keepsPages(host, { cachesOnce = false } = {}) {
  const open = useBrowser()
  const restock = (body) => host.send('localhost', '/api/restock', { body: JSON.stringify(body) })

  describe('a kept page', () => {
    test("comes after the host's proxy, with that request's headers and none of the first one's", async () => {
      const shop = await tenantWith(host, 'plain: { component: () => <h1>Kept</h1> }')
      const first = await untilKept(shop, '/plain', { headers: { 'x-echo': 'first' } })
      const second = await shop.fetch('/plain', { headers: { 'x-echo': 'second' } })
      expect([statusOf(second), second.text]).toEqual(['HIT', first.text])
      expect(second.headers).toMatchObject({
        'content-type': 'text/html; charset=utf-8',
        'x-from-proxy': 'yes',
        'set-cookie': ['echo=second; Path=/'],
        'cache-control': 'private, no-cache',
      })
      expect(JSON.stringify((await shop.fetch('/plain')).headers)).not.toMatch(/first|second/)
    })

    test('is reached by a link, and hydrates', async () => {
      const shop = await tenantWith(host, 'client: { component: () => <><h1>Kept</h1><Original /></> }')
      await untilKept(shop, '/client')
      const statuses = []
      for (let visit = 0; visit < 2; visit++) {
        const page = await open(shop.origin)
        page.on(
          'response',
          (answer) => answer.url().includes('/client?') && statuses.push(statusOf({ headers: answer.headers() })),
        )
        await follow(page, '/client')
        await page.getByRole('heading', { name: 'Kept' }).waitFor()
        expect(await wasReloaded(page)).toBe(false)
        await page.reload()
        await vi.waitFor(async () => {
          await page.getByRole('button', { name: /^Page / }).click()
          expect(await page.getByRole('button', { name: 'Page 0' }).count()).toBe(0)
        }, 20_000)
        expect(page.problems).toEqual([])
      }
      expect(statuses.at(-1)).toBe('HIT')
    })

    test("ends with the host's revalidation, also when no visitor asks for the original", async () => {
      const shop = await tenantWith(host, "'shelf-id': { component: () => <><p>Ours</p><Original /></> }")
      for (const level of cachesOnce ? [901] : [901, 902]) {
        await untilKept(shop, '/shelf/77')
        await restock({ level, revalidate: ['/shelf/77'] })
        expect(shown(await shop.fetch('/shelf/77'))).toMatch(new RegExp(`Ours.*Level ${level}`))
      }
    })

    test('holds the data of a point that calls it static, and of no other', async () => {
      const entry = '{ component: ({ data }) => <h1>Level {data.level} for {data.user}</h1> }'
      const shop = await tenantWith(host, `'tabs-one': ${entry}, options: ${entry}`)
      await restock({ level: 5, revalidate: ['/options'] })
      await untilKept(shop, '/options')
      await restock({ level: 6 })
      expect(shown(await shop.fetch('/options'))).toContain('Level 5')
      for (const user of ['ada', 'ada', 'ada', 'bob']) {
        const page = await shop.fetch('/tabs/one', as(user))
        expect([statusOf(page), shown(page)]).toEqual([undefined, expect.stringContaining(`Level 6 for ${user}`)])
      }
      await restock({ level: 7, revalidate: ['/options'] })
      expect(shown(await shop.fetch('/options'))).toContain('Level 7')
    })

    test("may read the locale where the route names it, and not where the visitor's header does", async () => {
      const entry = '{ component: ({ request }) => <h1>In {request.locale}</h1> }'
      const shop = await tenantWith(host, `'guide-lang': ${entry}, plain: ${entry}`)
      const speaking = (language) => ({ headers: { 'accept-language': language } })
      for (const language of ['de', 'fr']) {
        await untilKept(shop, `/guide/${language}`, speaking('es'))
        const page = await shop.fetch(`/guide/${language}`, speaking('it'))
        expect([statusOf(page), shown(page)]).toEqual(['HIT', expect.stringContaining(`In ${language}`)])
      }
      for (const language of ['es', 'es', 'es', 'it']) {
        const page = await shop.fetch('/plain', speaking(language))
        expect([statusOf(page), shown(page)]).toEqual([undefined, expect.stringContaining(`In ${language}`)])
      }
    })

    test.each([
      ['the visitor', 'plain', '({ user }) => <h1>{user?.id}</h1>'],
      ['a header', 'plain', "({ request }) => <h1>{request.headers.get('user-agent')}</h1>"],
      ["a host's server component", 'plain', '() => <h1><Host.Greeting /></h1>'],
      ['a dynamic original', 'live', '() => <Original />'],
      ['an access rule', 'guarded', '() => <h1>ada or bob</h1>'],
    ])('is not made of a page with %s', async (_what, point, component) => {
      const shop = await tenantWith(host, `${point}: { component: ${component} }`)
      for (const user of ['ada', 'ada', 'ada', 'bob']) {
        const page = await shop.fetch(`/${point}`, { headers: { cookie: `user=${user}`, 'user-agent': user } })
        expect([statusOf(page), page.headers.etag, page.text.includes(user)]).toEqual([undefined, undefined, true])
      }
    })

    test('is neither made of a request with a nonce or in draft mode, nor given to one', async () => {
      const shop = await tenantWith(host, 'plain: { component: () => <h1>Kept</h1> }')
      const policy = { 'content-security-policy': "script-src 'nonce-bm9uY2U='" }
      for (let round = 0; round < 2; round++) {
        const [nonced, draft] = [
          await shop.fetch('/plain', { headers: policy }),
          await shop.fetch('/plain', { headers: { cookie: '__prerender_bypass=1' } }),
        ]
        expect([statusOf(nonced), statusOf(draft), nonced.text.includes('bm9uY2U=')]).toEqual([
          undefined,
          undefined,
          true,
        ])
        expect((await untilKept(shop, '/plain')).text).not.toContain('bm9uY2U=')
      }
    })

    test('is not made of a render in which a component of the host threw', async () => {
      const shop = await tenantWith(host, 'grouped: { component: () => <h1>Kept</h1> }')
      await untilKept(shop, '/grouped')
      const navigate = () => shop.fetch('/grouped?_rsc', { headers: { rsc: '1' } })
      await restock({ level: -1 })
      const broken = await navigate()
      await restock({ level: 0 })
      expect([broken.status, broken.text, statusOf(broken)]).toEqual([200, expect.stringContaining(':E{'), undefined])
      expect((await navigate()).text).not.toContain(':E{')
    })
  })

  describe('behind a CDN', () => {
    const purged = async (shop) =>
      (await host.send('localhost', '/api/purged', { method: 'POST' })).json.filter(
        ({ tenant }) => tenant.slug === shop.slug,
      )
    const viaCdn = async (shop, path) => (await untilKept(shop, path)).headers

    test('a kept page may be shared, and each change names what to purge', async () => {
      const shop = await host.newTenant()
      await expect.poll(() => purged(shop), { timeout: 20_000 }).toHaveLength(1)
      const original = await shop.fetch('/plain')
      await shop.install(pluginSource('own', 'plain: { component: () => <h1>Kept</h1> }'))
      await expect.poll(() => purged(shop), { timeout: 20_000 }).toHaveLength(2)
      const [, { tag, routes }] = await purged(shop)
      expect([routes, original.headers['cache-tag']]).toEqual([['/plain'], tag])
      expect(await viaCdn(shop, '/plain')).toMatchObject({
        'cache-control': 'max-age=0, s-maxage=600',
        'cache-tag': tag,
        'surrogate-key': tag,
      })
      const navigation = await shop.fetch('/plain?_rsc', { headers: { rsc: '1' } })
      expect(navigation.headers['cache-control']).toBe('private, no-cache')
    })

    test('a page that read storage stays private', async () => {
      const shop = await host.newTenant()
      const entry = "plain: { component: async ({ storage }) => <h1>{await storage.collection('a').get('b')}</h1> }"
      await shop.install(pluginSource('own', entry, "capabilities: ['storage']"))
      expect((await viaCdn(shop, '/plain'))['cache-control']).toBe('private, no-cache')
    })
  })
}
