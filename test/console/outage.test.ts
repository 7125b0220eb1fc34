import { expect, onTestFinished, test } from 'vitest'
import { takeOrders } from '../api/fixtures.js'
import { serve } from '../support/server.js'
import { testPostgres } from '../support/store.js'
import { arrive, createShop, inspect, menu, open, see, site, useConsole } from './support.js'

useConsole()

test('the console says that the database is down, and opens by itself when it is back', async () => {
  const postgres = await testPostgres()
  const env = { DATABASE_URL: await postgres.createDatabase(), STANDIN_LOG_LEVEL: 'silent' }
  await postgres.stop()
  const late = await serve({ env, early: true })
  onTestFinished(late.close)
  const page = await open(`http://localhost:${late.port}/standin`)
  await arrive(page, 'The database is not available')
  await inspect(page, 'outage')
  await postgres.start()
  await page.getByLabel('Email').waitFor()
})

test("a tenant's admin is told of lost events", async () => {
  const shop = await createShop('acme')
  await takeOrders(site, 'acme', 'clerk', [])
  await expect(shop.placeOrder('x'.repeat(70_000))).rejects.toMatchObject({ limit: 'eventBytes' })
  const page = await shop.open('/failed-events')
  await see(page, /An event "order.placed" was lost on .*eventBytes/)
  await inspect(page, 'lost-events')
  await menu(page, 'Logs')
  await see(page, 'clerk v1')
})
