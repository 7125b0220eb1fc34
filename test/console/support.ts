import { join } from 'node:path'
import axe from 'axe-core'
import type { Browser, Locator, Page } from 'playwright-core'
import { afterAll, afterEach, beforeAll, expect } from 'vitest'
import type { Choice } from '../../lib/api/schemas/points.js'
import type { Config } from '../../lib/points/config.js'
import { launchBrowser } from '../support/browser.js'
import { fetchLocal } from '../support/http.js'
import { PASSWORD, type Site, serve } from '../support/server.js'
import { pages } from './host.js'

const UNHURRIED = { cpuMs: 10_000, initCpuMs: 10_000, wallMs: 30_000, compileMs: 60_000 }
const DESKTOP = { width: 1280, height: 800 }
const PHONE = { width: 360, height: 740 }
export const PATIENCE = { timeout: 30_000 }

/** Set by `useConsole`, for the tests of one file. */
export let site: Site
let browser: Browser
const faults: string[] = []

/** Starts a server and a browser. A test fails when a page throws, or does what its CSP forbids. */
export function useConsole(config: Partial<Config> = {}) {
  beforeAll(async () => {
    ;[site, browser] = await Promise.all([serve({ pages, config: { limits: UNHURRIED, ...config } }), launchBrowser()])
  })
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()))
    expect(faults.splice(0)).toEqual([])
  })
  afterAll(() => Promise.all([browser?.close(), site?.close()]))
}

export function consoleUrl(path = '') {
  return `http://localhost:${site.port}/standin${path}`
}

/** A page in a browser profile of its own. With `cookie`, it is signed in. */
export async function open(url: string, cookie?: string) {
  const context = await browser.newContext({ viewport: DESKTOP, locale: 'en-GB', timezoneId: 'Europe/Paris' })
  context.setDefaultTimeout(PATIENCE.timeout)
  for (const [name = '', value = ''] of cookie?.split('; ').map((pair) => pair.split('=')) ?? []) {
    await context.addCookies([{ name, value, url: new URL(url).origin }])
  }
  const page = await context.newPage()
  page.on('pageerror', (error) => faults.push(error.message))
  page.on('console', (message) => /Content Security Policy/i.test(message.text()) && faults.push(message.text()))
  await page.goto(url)
  return page
}

/** A tenant with an admin, and shortcuts for what a test needs in place. */
export async function createShop(tenant: string, name = 'Acme Tea') {
  const { url } = await site.api('POST /tenants', { body: { slug: tenant, name } })
  const admin = await site.addMember(tenant, `ada@${tenant}.test`, 'admin')
  return {
    tenant,
    admin,
    open: (path: string, as = admin) => open(consoleUrl(`/tenants/${tenant}${path}`), as.cookie()),
    url: (path: string) => consoleUrl(`/tenants/${tenant}${path}`),
    upload: (body: string) =>
      admin('POST /tenants/{tenant}/plugins', { tenant, query: { filename: 'plugin.tsx' }, body }),
    activate: (point: string, ...plugins: Choice[]) =>
      admin('PUT /tenants/{tenant}/points/{point}', { tenant, point, body: { plugins } }),
    point: (point: string) => admin('GET /tenants/{tenant}/points/{point}', { tenant, point }),
    /** A page of the site, as visitor number `visitor` gets it. */
    async visit(path: string, visitor = 1) {
      const response = await fetchLocal(url + path, { headers: { 'x-forwarded-for': `192.0.2.${visitor}` } })
      return (await response.text()).replaceAll('&quot;', '"').replaceAll('<!-- -->', '')
    },
    async placeOrder(id: string) {
      const { config, lookup, runtime } = site.server
      const point = config.points.find((each) => each.kind === 'event')
      const live = lookup.bySlug(tenant)
      if (!point || !live) throw new Error('The sample host has lost its event or its tenant.')
      await runtime.emit({ tenant: live, visitorKey: null, preview: null }, point, { id })
    },
  }
}

export type Shop = Awaited<ReturnType<typeof createShop>>

type Scope = Page | Locator

export const button = (scope: Scope, name: string) => scope.getByRole('button', { name, exact: true })
export const link = (scope: Scope, name: string) => scope.getByRole('link', { name, exact: true })
export const field = (scope: Scope, label: string) => scope.getByLabel(label, { exact: true })
export const card = (page: Page, name: string) => page.getByRole('region', { name, exact: true })
export const menu = (page: Page, name: string) => link(page.getByRole('navigation'), name).click()
export const see = (scope: Scope, text: string | RegExp) =>
  scope.getByText(text).filter({ visible: true }).first().waitFor()
export const arrive = (page: Page, name: string) => page.getByRole('heading', { level: 1, name, exact: true }).waitFor()

export const preview = (page: Page) => page.frameLocator('[title="The preview"]').locator('body')

/** Publishes what the editing screen holds, now and for everyone. */
export async function publish(page: Page) {
  await button(page, 'Publish').click()
  await button(page, 'Make it live').click()
}

export async function fill(scope: Scope, values: Record<string, string>) {
  for (const [label, value] of Object.entries(values)) await field(scope, label).fill(value)
}

/** Opens a dialog, fills it in and sends it. */
export async function ask(page: Page, opener: string, submit: string, values: Record<string, string> = {}) {
  await button(page, opener).click()
  const dialog = page.getByRole('dialog')
  await fill(dialog, values)
  await button(dialog, submit).click()
  return dialog
}

export async function signIn(page: Page, email: string, password = PASSWORD) {
  await fill(page, { Email: email, Password: password })
  await button(page, 'Sign in').click()
}

export async function violations(page: Page, rules?: string[]) {
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(axe.source)
  const options = { iframes: false, resultTypes: ['violations'], runOnly: rules }
  const results: axe.AxeResults = await page.evaluate(`axe.run(${JSON.stringify(options)})`)
  return results.violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
  )
}

/**
 * Holds the screen, as it is now, to every rule of axe-core, and again at phone width in dark colours, where it must
 * not scroll sideways. With `SCREENSHOTS` set to a folder, it leaves pictures there.
 */
export async function inspect(page: Page, name: string) {
  const folder = process.env.SCREENSHOTS
  const shoot = async (size: string) =>
    folder && page.screenshot({ path: join(folder, `${name}-${size}.png`), fullPage: true, caret: 'initial' })
  await page.locator('.loading').first().waitFor({ state: 'detached' })
  if (folder) await page.evaluate(() => window.scrollTo(0, 0))
  await shoot('desktop')
  expect.soft(await violations(page), name).toEqual([])
  await page.setViewportSize(PHONE)
  await page.emulateMedia({ colorScheme: 'dark' })
  await shoot('phone')
  const overflow = await page.evaluate(() =>
    [document.documentElement, ...document.querySelectorAll('dialog')].map((box) => box.scrollWidth - box.clientWidth),
  )
  expect.soft(Math.max(...overflow), `${name} scrolls sideways`).toBe(0)
  expect.soft(await violations(page, ['color-contrast', 'target-size']), `${name} on a phone`).toEqual([])
  await page.setViewportSize(DESKTOP)
  await page.emulateMedia({ colorScheme: 'light' })
}
