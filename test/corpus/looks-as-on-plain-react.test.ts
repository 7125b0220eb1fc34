import { readdirSync, readFileSync } from 'node:fs'
import { parse } from 'node:path'
import { expect, test } from 'vitest'
import { workspace, writeFiles } from '../support/command.js'
import { useBrowser, useHost } from '../support/e2e.js'
import { ADMIN_TOKEN } from '../support/host.js'
import { differences, lookOf, markHost } from './compare.js'
import { CORPUS, framed, plainSite } from './plain.js'

const AMPLE_TIME = { compileMs: 120_000, initCpuMs: 20_000, cpuMs: 20_000, wallMs: 60_000 }
const RESULTS = '.scratch/corpus'
const SETTLING = { timeout: 20_000, interval: 200 }

const host = useHost({})
const open = useBrowser()

async function openPlain(file: string) {
  const site = await plainSite(file)
  const page = await open('about:blank')
  await page.route('**/*', (route) => route.fulfill(site[new URL(route.request().url()).pathname] ?? { status: 204 }))
  await page.goto('http://plain.localhost/')
  await page.waitForSelector('#corpus')
  return page
}

async function openPushed(file: string, limits: object, entry: object) {
  const shop = await host.newTenant()
  await host.must('PUT', `${shop.base}/limits`, { overrides: { ...AMPLE_TIME, ...limits } })
  const plugin = `import { definePlugin } from 'standin/plugin'
import Page from ${JSON.stringify(file)}
export default definePlugin({
  name: 'corpus',
  capabilities: ['browser'],
  isolated: true,
  points: { home: { ...${JSON.stringify(entry)}, component: () => ${framed('<Page />')} } },
})`
  const env = { STANDIN_URL: `http://localhost:${host.port}`, STANDIN_TENANT: shop.slug, STANDIN_TOKEN: ADMIN_TOKEN }
  const push = await workspace({ 'plugin.tsx': plugin }, env).run([
    'push',
    'plugin.tsx',
    '--activate',
    '--grant',
    'browser',
  ])
  writeFiles(RESULTS, { [`${parse(file).name}-push.txt`]: push.stdout + push.stderr })
  expect(push.code, push.stderr).toBe(0)
  const page = await open(shop.origin)
  await markHost(page)
  await page.waitForFunction(() =>
    [...document.querySelectorAll('standin-island :not(style)')].some((element) =>
      Object.keys(element).some((key) => key.startsWith('__reactFiber')),
    ),
  )
  return page
}

const pages = readdirSync(`${CORPUS}/pages`).filter((name) => name.endsWith('.tsx'))

test.each(pages.map((name) => parse(name).name))('%s', async (name) => {
  const file = `${CORPUS}/pages/${name}.tsx`
  const directions = (kind: string) =>
    [...readFileSync(file, 'utf8').matchAll(new RegExp(`^// ${kind}: (.*)$`, 'gm'))].map(([, value]) => value)
  const clicks = directions('click')
  expect(clicks, 'the page names what to click').not.toEqual([])
  const plain = await openPlain(file)
  const given = (kind: string) => JSON.parse(directions(kind)[0] ?? '{}')
  const plugin = await openPushed(file, given('limits'), given('entry'))

  /** Both sides may still be animating, so they are compared until they agree twice in a row on one look. */
  async function expectSameLook(step: number) {
    let last = []
    async function compare() {
      const [before, now] = [last, await lookOf(plain)]
      last = now
      return [...differences(now, await lookOf(plugin)), ...differences(before, now)].slice(0, 12)
    }
    try {
      await expect.poll(compare, SETTLING).toEqual([])
    } finally {
      await plain.screenshot({ path: `${RESULTS}/${name}-${step}-plain.png` })
      await plugin.screenshot({ path: `${RESULTS}/${name}-${step}-plugin.png` })
      expect.soft({ plain: plain.problems, plugin: plugin.problems }).toEqual({ plain: [], plugin: [] })
    }
    return last
  }

  let look = await expectSameLook(0)
  for (const selector of directions('styled by the server')) {
    const scriptless = await open(plugin.url(), { javaScriptEnabled: false })
    await scriptless.screenshot({ path: `${RESULTS}/${name}-scriptless.png` })
    expect(differences(await lookOf(plain, selector), await lookOf(scriptless, selector))).toEqual([])
  }
  for (const [index, selector] of clicks.entries()) {
    for (const page of [plain, plugin]) await page.click(selector)
    await expect.poll(async () => differences(look, await lookOf(plain)), SETTLING).not.toEqual([])
    look = await expectSameLook(index + 1)
  }
})
