import { join } from 'node:path'
import { PassThrough, Readable } from 'node:stream'
import { text } from 'node:stream/consumers'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { backup, restore } from '../../lib/backups/backup.js'
import { exportTenant } from '../../lib/backups/export-tenant.js'
import { importTenant } from '../../lib/backups/import-tenant.js'
import { openStore } from '../../lib/store/open.js'
import { launchBrowser } from '../support/browser.js'
import { fetchLocal } from '../support/http.js'
import { HOSTNAMES, SECRET } from '../support/records.js'
import { type Site, serve } from '../support/server.js'
import { STORE_KINDS, testLocation } from '../support/store.js'
import { LOGO, PHOTO_FORMATS, PLACE, photo, SCRIPTED_SVG, WOFF2 } from './files.js'

const PLUGIN = `export default {
  name: 'logo',
  settings: { logo: { type: 'string', format: 'image', default: '' } },
  points: { home: { component: ({ settings }) => <p>{settings.logo}</p> } },
}`

async function shopOf(site: Site, tenant: string) {
  await site.api('POST /tenants', { body: { slug: tenant, name: tenant } })
  await site.api('POST /tenants/{tenant}/plugins', { tenant, query: { filename: 'logo.tsx' }, body: PLUGIN })
  return {
    upload: (body: Uint8Array | string, filename = 'logo.svg') =>
      site.api('POST /tenants/{tenant}/media', { tenant, query: { filename }, body }),
    list: (query = {}) => site.api('GET /tenants/{tenant}/media', { tenant, query }),
    remove: (name: string) => site.api('DELETE /tenants/{tenant}/media/{name}', { tenant, name }),
    use: (logo: string) =>
      site.api('PUT /tenants/{tenant}/points/{point}', {
        tenant,
        point: 'home',
        body: { plugins: [{ name: 'logo', settings: { logo } }] },
      }),
  }
}

describe.each(STORE_KINDS)('on %s', (kind) => {
  let site: Site
  let location: Awaited<ReturnType<typeof testLocation>>
  const get = (tenant: string, path: string) => fetchLocal(`http://${tenant}.localhost:${site.port}${path}`)

  beforeAll(async () => {
    location = await testLocation(kind)
    site = await serve({
      env: { STANDIN_SECRET: SECRET.padEnd(32, '.'), ...('url' in location && { DATABASE_URL: location.url }) },
    })
  })
  afterAll(() => site.close())

  test("an upload is served on its tenant's site alone, with its own type and for long", async () => {
    await Promise.all([shopOf(site, 'acme'), shopOf(site, 'globex')])
    const post = async (body: Buffer | string) =>
      fetchLocal(`${site.url}/api/standin/v1/tenants/acme/media?filename=beach.html`, {
        method: 'POST',
        headers: { authorization: `Bearer ${site.adminToken}`, 'content-type': 'text/html' },
        body: body as BodyInit,
      })
    expect((await post('<html>')).status).toBe(422)
    const answer = await post(await photo('jpeg', 6))
    const { url } = await answer.json()
    expect([answer.status, url]).toEqual([
      201,
      expect.stringMatching(/^\/api\/standin\/assets\/media\/beach-\w+\.jpg$/),
    ])
    const served = await get('acme', url)
    expect(Object.fromEntries(served.headers)).toMatchObject({
      'content-type': 'image/jpeg',
      'cache-control': 'public, max-age=31536000, immutable',
      'x-content-type-options': 'nosniff',
      'content-security-policy': expect.stringContaining('sandbox'),
    })
    expect(await served.text()).not.toContain(PLACE)
    const elsewhere = [get('globex', url), get('nobody', url), fetchLocal(site.url + url), get('acme', `${url}%00`)]
    expect((await Promise.all(elsewhere)).map(({ status }) => status)).toEqual([404, 404, 404, 404])
    await site.api('PATCH /tenants/{tenant}', { tenant: 'acme', body: { suspended: true } })
    expect((await get('acme', url)).status).toBe(404)
  })

  test('files are listed by kind, name and page, and deleted unless a setting names them', async () => {
    const shop = await shopOf(site, 'lists')
    const logo = await shop.upload(LOGO, 'Our\0 Logo.svg')
    expect(await shop.upload(LOGO, 'our logo.svg')).toEqual(logo)
    const font = await shop.upload(WOFF2, 'geist.woff2')
    expect((await shop.list({ kind: 'font' })).items).toEqual([font])
    expect((await shop.list({ q: 'LOGO' })).items).toEqual([{ ...logo, filename: 'Our Logo.svg' }])
    const first = await shop.list({ limit: 1 })
    expect([first.items, await shop.list({ cursor: first.cursor })]).toEqual([[font], { items: [logo], cursor: null }])
    await expect(shop.list({ cursor: 'x' })).rejects.toMatchObject({ code: 'invalid-input' })
    await expect(shop.use(font.url)).rejects.toMatchObject({ code: 'settings-invalid' })
    await shop.use(logo.url)
    await expect(shop.remove(logo.name)).rejects.toMatchObject({
      code: 'in-use',
      message: expect.stringContaining('"home"'),
    })
    await shop.use('')
    expect((await get('lists', logo.url)).status).toBe(200)
    await shop.remove(logo.name)
    expect((await get('lists', logo.url)).status).toBe(404)
    for (const name of [logo.name, '\0']) await expect(shop.remove(name)).rejects.toMatchObject({ code: 'not-found' })
  })

  test('the quota holds, also for uploads that come at once', async () => {
    const shop = await shopOf(site, 'quota')
    const limit = (overrides: object) =>
      site.api('PUT /tenants/{tenant}/limits', { tenant: 'quota', body: { overrides } })
    await limit({ mediaFiles: 2 })
    await Promise.allSettled(['a', 'b', 'c', 'd'].map((name) => shop.upload(LOGO, name)))
    expect((await shop.list()).items).toHaveLength(2)
    await expect(shop.upload(LOGO)).rejects.toMatchObject({ code: 'quota-exceeded', limit: 'mediaFiles' })
    await limit({ mediaBytes: WOFF2.length })
    await expect(shop.upload(WOFF2)).rejects.toMatchObject({ code: 'quota-exceeded', limit: 'mediaBytes' })
    await limit({ mediaFileBytes: 1000 })
    await expect(shop.upload(WOFF2)).rejects.toMatchObject({ code: 'too-large', limit: 'mediaFileBytes' })
  })

  test('settings that name a file still work in a copy under another id, and after a restore', async () => {
    const shop = await shopOf(site, 'first')
    const logo = await shop.upload(await photo('avif', 6))
    await shop.use(logo.url)
    const stored = await (await get('first', logo.url)).arrayBuffer()
    const store = await openStore('url' in location ? location : { file: join(site.dataDir, 'standin.db') })
    onTestFinished(() => store.close())
    const output = new PassThrough()
    const [lines] = await Promise.all([text(output), exportTenant(store, 'first', output)])
    await importTenant(store, Readable.from(Buffer.from(lines)), { ...HOSTNAMES, secret: SECRET, slug: 'second' })
    await site.api('DELETE /tenants/{tenant}', { tenant: 'first' })
    const { plugins } = await site.api('GET /tenants/{tenant}/points/{point}', { tenant: 'second', point: 'home' })
    expect(await (await get('second', String(plugins[0]?.settings.logo))).arrayBuffer()).toEqual(stored)

    await backup(store, join(site.dataDir, 'backup.db'))
    await site.api('DELETE /tenants/{tenant}', { tenant: 'second' })
    await restore(store, join(site.dataDir, 'backup.db'), { replace: true })
    await expect.poll(async () => (await get('second', logo.url)).arrayBuffer(), { timeout: 30_000 }).toEqual(stored)
  })
})

test('where tenants share an origin, a file is found by its name', async () => {
  const site = await serve({ config: { tenant: 'path' } })
  onTestFinished(() => site.close())
  const { url } = await (await shopOf(site, 'acme')).upload(LOGO)
  expect((await fetchLocal(site.url + url)).status).toBe(200)
})

test('in a browser, photos are upright, and an SVG shows and runs no script', async () => {
  const pages = () => new Response('<!doctype html><body>', { headers: { 'content-type': 'text/html' } })
  const [site, browser] = await Promise.all([serve({ pages }), launchBrowser()])
  onTestFinished(() => Promise.all([site.close(), browser.close()]).then(() => {}))
  const shop = await shopOf(site, 'acme')
  const origin = `http://acme.localhost:${site.port}`
  const page = await browser.newPage()
  await page.goto(origin)
  const look = (src: string) =>
    page.evaluate(async (src) => {
      const image = Object.assign(new Image(), { src })
      await image.decode()
      const canvas = new OffscreenCanvas(64, 64).getContext('2d') as OffscreenCanvasRenderingContext2D
      canvas.drawImage(image, 0, 0)
      const isRed = Number(canvas.getImageData(image.width - 4, 4, 1, 1).data[0]) > 200
      return `${image.width}x${image.height}, ${isRed ? 'red' : 'blue'} at the top right`
    }, src)
  for (const format of PHOTO_FORMATS) {
    const { url } = await shop.upload(await photo(format, 6))
    expect.soft(await look(url), format).toBe('32x64, red at the top right')
  }

  const { url } = await shop.upload(SCRIPTED_SVG)
  expect(await look(url)).toBe('40x20, red at the top right')
  const stored = await (await fetchLocal(origin + url)).text()
  async function runs(address: string) {
    await page.goto(address)
    await page.mouse.click(10, 10)
    return page.evaluate('"ran" in window')
  }
  const withoutPolicy = (svg: string) => `data:image/svg+xml,${encodeURIComponent(svg)}`
  expect(await runs(withoutPolicy(SCRIPTED_SVG.replace(/<\?xml-stylesheet.*/, '')))).toBe(true)
  expect([await runs(origin + url), await runs(withoutPolicy(stored))]).toEqual([false, false])
})
