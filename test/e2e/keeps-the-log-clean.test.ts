import { expect, test } from 'vitest'
import { CONTACT, hydrated, useBrowser, useHost } from '../support/e2e.js'

const host = useHost({ examples: true })
const open = useBrowser()

// The checkout's server action runs a rule, for a tenant that uses services. No response has more listeners.
test('shopping and the console leave no warning or error in the log', async () => {
  const { origin } = host.tenant('acme')
  const page = await open(origin)
  await page.context().addCookies([{ name: 'cart', value: '1x2', url: origin }])
  for (const path of ['/products', '/products/1', '/cart', '/checkout']) await page.goto(origin + path)
  await hydrated(page)
  for (const [name, value] of Object.entries(CONTACT)) await page.fill(`[name=${name}]`, value)
  await page.getByRole('button', { name: 'Place order' }).click()
  await page.waitForURL(/\/orders\//)

  await page.goto(`http://localhost:${host.port}/standin`)
  await page.getByLabel('Email').fill('acme-admin@example.com')
  await page.getByLabel('Password').fill(host.demoPassword())
  await page.keyboard.press('Enter')
  await page.waitForURL(/\/points$/)

  await host.stop()
  expect(host.output()).not.toMatch(/Warning|Error|"level":[45]0/)
})
