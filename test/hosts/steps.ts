import { vi } from 'vitest'
import { hydrated } from '../support/e2e.js'
import { pluginSource } from '../support/host.js'

export async function tenantWith(host, points) {
  const shop = await host.newTenant()
  await shop.install(pluginSource('own', points))
  return shop
}

/** From the foot of the start page of the host in `conventions`, follows a `<Link>`. */
export async function follow(page, path, { whole = false } = {}) {
  await hydrated(page)
  if (whole) await page.getByLabel('Whole').check()
  await page.getByLabel('Address').fill(path)
  // The link is prefetched as it comes into view.
  await page.getByRole('link', { name: 'Go' }).scrollIntoViewIfNeeded()
  await page.waitForTimeout(150)
  await page.getByRole('link', { name: 'Go' }).click()
  await page.getByRole('heading', { name: 'Start' }).waitFor({ state: 'hidden' })
}

/** Asks until the answer is a kept page. That can take a few requests, as Next may have to render the original first. */
export function untilKept(shop, path, options) {
  return vi.waitFor(async () => {
    const page = await shop.fetch(path, options)
    if (page.headers['x-standin-cache'] !== 'HIT') throw new Error(`${path} is not kept.`)
    return page
  }, 20_000)
}
