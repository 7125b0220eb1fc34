import { join } from 'node:path'
import axe from 'axe-core'
import { beforeAll, expect, test } from 'vitest'
import { LOGO, photo, WOFF2 } from '../media/files.js'
import { hydrated, SHOPPER, shown } from '../support/e2e.js'

const POINTS = {
  theme: 'site.theme',
  home: 'home',
  'sign-in': 'login',
  banner: 'site.banner',
  header: 'site.header',
  footer: 'site.footer',
}
const FRAMES = ['frame:www.youtube-nocookie.com', 'frame:player.vimeo.com']

/** At both widths, the page has no serious finding and does not scroll sideways. `SCREENSHOTS` names a folder for pictures. */
async function inspect(page, name) {
  await page.evaluate(axe.source)
  for (const width of [1280, 375]) {
    await page.setViewportSize({ width, height: 800 })
    const folder = process.env.SCREENSHOTS
    if (folder) await page.screenshot({ path: join(folder, `${name}-${width}.png`), fullPage: true })
    const { violations } = await page.evaluate('axe.run({ iframes: false })')
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')
    expect
      .soft(
        serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
        name,
      )
      .toEqual([])
    expect.soft(await page.evaluate('document.documentElement.scrollWidth'), name).toBe(width)
  }
}

export function testGallery(host, open) {
  let files: Record<string, string>
  let shop: ReturnType<typeof host.tenant>

  const use = (on, plugin, settings = {}) =>
    on.activate(POINTS[plugin], {
      name: `studio-${plugin}`,
      shared: true,
      settings,
      grant: plugin === 'home' ? FRAMES : [],
    })

  /** The players are stood in for, so that no request leaves the machine. */
  async function visit(url) {
    const page = await open('about:blank')
    await page.route(/^https:/, (route) => route.fulfill({ contentType: 'text/html', body: '<title>Player</title>' }))
    await page.goto(url)
    return page
  }

  beforeAll(async () => {
    shop = await host.newTenant()
    const upload = async (name, body) => (await host.must('POST', `${shop.base}/media?filename=${name}`, body)).url
    files = {
      logo: await upload('logo', LOGO),
      font: await upload('font', WOFF2),
      photo: await upload('photo', await photo('jpeg')),
    }
    await use(shop, 'theme', {
      name: 'Fern & <Clay>',
      logo: files.logo,
      colours: { accent: '#b4532a', background: '#fffaf4' },
      fonts: { headings: files.font },
    })
  })

  test('one activation gives every page the name, logo, colours, font and icon', async () => {
    for (const path of [
      '/',
      '/login',
      '/register',
      '/products',
      '/products/new',
      '/products/1',
      '/cart',
      '/checkout',
      '/nothing',
    ]) {
      const html = shown(await shop.fetch(path))
      expect(html, path).not.toContain('Corner Shop')
      expect(html, path).toMatch(/<title>([^<]* · )?Fern &amp; &lt;Clay&gt;<\/title>/)
      expect(html, path).toContain(`<link rel="icon" href="${files.logo}"`)
      expect(html, path).toContain('--accent:#b4532a')
    }
    const page = await visit(shop.origin)
    await hydrated(page)
    await page.getByRole('link', { name: 'Browse the shop' }).click()
    await expect.poll(() => page.title(), { timeout: 30_000 }).toBe('Products · Fern & <Clay>')
    await page.getByRole('link', { name: 'Fern & <Clay>' }).click()
    await expect.poll(() => page.title(), { timeout: 30_000 }).toBe('Fern & <Clay>')
    const look = await page.evaluate(async () => ({
      button: getComputedStyle(document.querySelector('.button')).backgroundColor,
      font: (await document.fonts.load(getComputedStyle(document.querySelector('h1')).font)).map(
        ({ status }) => status,
      ),
      logo: document.querySelector('header img').naturalWidth > 0,
    }))
    expect([look, page.problems]).toEqual([{ button: 'rgb(180, 83, 42)', font: ['loaded'], logo: true }, []])
  })

  test('a shop without a theme still gets the prerendered pages', async () => {
    for (const path of ['/', '/login']) {
      const { headers, text } = await host.tenant('initech').fetch(path)
      expect([headers['x-nextjs-cache'], text.includes('Corner Shop'), text.includes('Clay')]).toEqual([
        'HIT',
        true,
        false,
      ])
    }
  })

  test('every plugin looks right with its defaults, on a dark theme with a light accent too', async () => {
    const plain = await host.newTenant()
    for (const plugin of Object.keys(POINTS)) await use(plain, plugin)
    const page = await visit(plain.origin)
    expect(await page.locator('h1, h2').allTextContents()).toEqual(['Good things for every day', 'Our favourites'])
    await inspect(page, 'gallery-home')
    await page.goto(`${plain.origin}/login`)
    await inspect(page, 'gallery-sign-in')
    await use(plain, 'theme', { colours: { accent: '#ffd166', background: '#14161c', text: '#f2f0ea' }, radius: 0 })
    await page.goto(plain.origin)
    await inspect(page, 'gallery-dark')
    expect(page.problems).toEqual([])
  })

  test('the home page shows each type of section, in order', async () => {
    const sections = [
      { type: 'hero', heading: 'Pots with a past', picture: '/img/3.svg' },
      { type: 'products', tag: 'garden', count: 4 },
      {
        type: 'text',
        text: '<p>Thrown <strong>by hand</strong> &lt;3</p><ul><li><a href="/products">In Devon</a></li></ul>',
        picture: files.photo,
      },
      { type: 'video', video: 'https://youtu.be/abcdefghijk?t=1' },
      { type: 'questions' },
    ]
    await use(shop, 'home', { sections })
    for (const plugin of ['banner', 'header', 'footer']) await use(shop, plugin)
    const page = await visit(shop.origin)
    expect(await page.locator('h1, h2').allTextContents()).toEqual([
      'Pots with a past',
      'Our favourites',
      'Our story',
      'See how it is made',
      'Questions and answers',
    ])
    expect(await page.locator('.product-card').count()).toBe(4)
    expect(await page.locator('.for-text p').innerHTML()).toBe('Thrown <strong>by hand</strong> &lt;3')
    expect(await page.locator('iframe').getAttribute('src')).toBe('https://www.youtube-nocookie.com/embed/abcdefghijk')
    await page.getByText('Can I send something back?').click()
    await page.getByText('within 30 days').waitFor()
    await inspect(page, 'gallery-sections')
    expect(page.problems).toEqual([])
  })

  test('the sign-in page stands alone, and signs in', async () => {
    await use(shop, 'sign-in', { picture: '/img/4.svg' })
    const page = await visit(`${shop.origin}/login`)
    expect(await page.getByRole('navigation').count()).toBe(0)
    await inspect(page, 'gallery-sign-in-picture')
    await page.getByLabel('Email').fill(SHOPPER.email)
    await page.getByLabel('Password').fill(SHOPPER.password)
    await page.getByRole('button', { name: 'Sign in' }).click()
    await page.waitForURL('**/account')
    await page.getByRole('navigation', { name: 'Shop' }).waitFor()
  })

  test("a tenant's own plugin uses an uploaded font, and rich text in an island", async () => {
    const source = `import { useState } from 'react'
      import { definePlugin, island, RichText } from 'standin/plugin'
      const Story = island(function Story({ story }) {
        const [more, setMore] = useState('')
        return <div><RichText value={story + more} /><button onClick={() => setMore('<h2>More</h2><img src=x>')}>Read on</button></div>
      })
      export default definePlugin({
        name: 'story',
        capabilities: ['browser'],
        settings: { font: { type: 'string', format: 'font' }, story: { type: 'string', format: 'rich-text' } },
        points: { checkout: { component: ({ settings }) => <>
          <style>{'@font-face { font-family: Brand; src: url(' + settings.font + ') } h1 { font-family: Brand }'}</style>
          <h1>Ours</h1><Story story={settings.story} />
        </> } },
      })`
    await shop.install(source, { settings: { font: files.font, story: '<p>One<br><em>two</em></p>' } })
    const page = await visit(`${shop.origin}/checkout`)
    const font = await page.evaluate(
      async () => (await document.fonts.load(getComputedStyle(document.querySelector('h1')).font))[0],
    )
    expect([font !== undefined, await page.locator('h1').evaluate((h1) => getComputedStyle(h1).fontFamily)]).toEqual([
      true,
      expect.stringContaining('Brand'),
    ])
    await expect
      .poll(
        async () =>
          page
            .getByRole('button', { name: 'Read on' })
            .click()
            .then(() => page.locator('main h2').count()),
        { timeout: 30_000 },
      )
      .toBe(1)
    expect([await page.locator('main p').allTextContents(), page.problems]).toEqual([['Onetwo', '<img src=x>'], []])
  })

  test('a themed page is kept for all visitors, until one of its texts differs by language', async () => {
    const speaking = await host.newTenant()
    const ask = (language) => speaking.fetch('/login', { headers: { 'accept-language': language } })
    await use(speaking, 'theme')
    await use(speaking, 'sign-in', { heading: { default: 'Hello', fr: 'Hello' } })
    await ask('de')
    await expect.poll(async () => (await ask('fr')).headers['x-standin-cache'], { timeout: 30_000 }).toBe('HIT')
    await use(speaking, 'theme', { name: { default: 'The Shop', fr: 'La Boutique' } })
    const titles = []
    for (const language of ['de', 'de', 'fr-CA,en;q=0.5', 'de'])
      titles.push(/<title>(.*?)</.exec((await ask(language)).text)[1])
    expect(titles).toEqual(['The Shop', 'The Shop', 'La Boutique', 'The Shop'].map((name) => `Sign in · ${name}`))
  })
}
