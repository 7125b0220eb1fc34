import { hydrated } from '../../support/e2e.js'

/** Opens a page, and waits until its forms are handled by script, if that is on. */
export async function visit(open, url, javaScriptEnabled = true) {
  const page = await open(url, { javaScriptEnabled })
  if (javaScriptEnabled) await scripted(page)
  return page
}

export async function scripted(page) {
  await hydrated(page)
  // React runs the effects of a commit before the browser is next idle.
  await page.evaluate(() => new Promise((resolve) => requestIdleCallback(resolve)))
}

export const press = (page, name) => page.getByRole('button', { name, exact: true }).click()

export const AS_BROWSER = { accept: 'text/html,application/xhtml+xml,*/*;q=0.8' }
