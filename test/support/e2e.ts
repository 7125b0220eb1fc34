import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import { afterAll, beforeAll, inject, onTestFinished } from 'vitest'
import { launchBrowser } from './browser.js'
import { cookiesOf, NEXT, startHost } from './host.js'
import { hostClient } from './host-client.js'

/** Makes the production build of one of the applications in `test/hosts`. */
export function buildHost(cwd: string, env = {}) {
  const options = { cwd, env: { ...process.env, NODE_ENV: 'production', NEXT_TELEMETRY_DISABLED: '1', ...env } }
  return promisify(execFile)(process.execPath, [NEXT, 'build'], options)
}

/**
 * The demo with its example plugins, on the one server that test files share. They use it at the same time, so a file
 * may change only the tenants that it has created.
 */
export const sharedDemo = () => hostClient(inject('demoSettings'))

/**
 * A host of this test file's own, which it may restart, change as a whole, and read the output of. The object is
 * filled in before the first test.
 */
export function useHost(options) {
  const host = {}
  beforeAll(async () => void Object.assign(host, await startHost(options)))
  afterAll(() => host.remove?.())
  return host
}

/** Gives a function that opens a page in a new profile. `page.problems` collects what the page throws or reports. */
export function useBrowser() {
  let launching: ReturnType<typeof launchBrowser> | undefined
  afterAll(async () => (await launching)?.close())
  return async (url, options) => {
    launching ??= launchBrowser()
    const context = await (await launching).newContext(options)
    onTestFinished(() => context.close())
    const page = Object.assign(await context.newPage(), { problems: [] })
    page.on('pageerror', (error) => page.problems.push(error.message))
    page.on('console', (message) => message.type() === 'error' && page.problems.push(message.text()))
    await page.goto(url)
    return page
  }
}

/** Waits until Next's router runs, and marks the document, so that `wasReloaded` can tell a page load. */
export async function hydrated(page) {
  await page.waitForFunction(() => Object.keys(document.body).some((key) => key.startsWith('__reactFiber')))
  await page.evaluate(() => Object.assign(window, { sameDocument: true }))
}

export const wasReloaded = (page) => page.evaluate(() => !window.sameDocument)

export const SHOPPER = { email: 'shopper@example.com', password: 'standin-demo' }

/** Posts to one of a page's host actions as that page's own form does. */
export function postHostAction(shop, path, action, fields, cookie = '') {
  const body = new URLSearchParams({ '$standin-action': action, ...fields })
  return shop.fetch(path, { body, headers: { origin: shop.origin, cookie } })
}

export const sessionAt = async (shop) => cookiesOf(await postHostAction(shop, '/login', 'signIn', SHOPPER))

export const CONTACT = { name: 'Test Customer', email: 'test@example.com', phone: '', address: '1 Test Street' }

export function orderAt(shop, fields = {}) {
  return postHostAction(shop, '/checkout', 'placeOrder', { ...CONTACT, ...fields }, 'cart=1x2')
}

/** What a visitor without JavaScript is shown: the HTML without Next's data. */
export const shown = ({ text }) => text.replace(/<script\b.*?<\/script>|<!--.*?-->/gs, '')
