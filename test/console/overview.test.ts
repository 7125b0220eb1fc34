import { expect, test, vi } from 'vitest'
import { addShop, STRICT_RULE, shareFile, tenantAt } from '../support/platform.js'
import { PASSWORD } from '../support/server.js'
import { pagePlugin } from './plugins.js'
import {
  arrive,
  ask,
  button,
  card,
  consoleUrl,
  createShop,
  field,
  inspect,
  link,
  menu,
  open,
  PATIENCE,
  see,
  site,
  useConsole,
} from './support.js'

const onNotice = vi.fn()
useConsole({ onNotice })

async function openAsRoot(path: string) {
  const body = { adminToken: site.adminToken, email: 'root@host.test', password: PASSWORD }
  await site.api('POST /setup', { body })
  return open(consoleUrl(path), (await site.signIn(body.email)).cookie())
}

test('a platform admin finds who is failing, acts on them, and switches off a blocking rule', async () => {
  await shareFile(site, pagePlugin())
  for (const name of ['Birch Books', 'Café Noir', 'Dune Surf']) {
    const shop = await addShop(site, name.slice(0, 3).toLowerCase(), name)
    await shop.activate('home', { name: 'welcome', shared: true })
  }
  const acme = await createShop('acme')
  for (const source of [pagePlugin({ name: 'front' }), STRICT_RULE]) await acme.upload(source)
  await acme.activate('home', { name: 'front' })
  await acme.activate('checkout.validate', { name: 'strict' })
  await tenantAt(site, 'acme').fail(2)
  await tenantAt(site, 'caf').fail(5)

  const page = await openAsRoot('/tenants')
  await see(page.getByRole('row', { name: 'Acme Tea' }), '1 failing')
  await see(page.getByRole('row', { name: 'Café Noir' }), '1 suspended')
  await inspect(page, 'tenants-health')
  await field(page, 'Search tenants').fill('caf')
  await link(page, 'Acme Tea').waitFor({ state: 'detached' })
  for (const goBack of [() => page.goBack(), () => menu(page, 'All tenants')]) {
    await link(page, 'Café Noir').click()
    await arrive(page, 'Points')
    await goBack()
    await link(page, 'Café Noir').waitFor()
    expect([await field(page, 'Search tenants').inputValue(), await page.locator('tbody tr').count()]).toEqual([
      'caf',
      1,
    ])
  }

  await menu(page, 'Overview')
  const active = card(page, 'Active plugins')
  await see(active, '5 plugins')
  await see(card(page, 'Busiest'), 'welcome v1')
  await inspect(page, 'overview')
  await field(active, 'State').selectOption('Failing or suspended')
  await see(active, '2 plugins')
  await button(active, 'Select all').click()
  await see(active, '2 selected')
  const outcome = await ask(page, 'Switch off the selection', 'Switch off', { Reason: 'It shows an error to buyers.' })
  await see(outcome, 'Done for 2 plugins')
  await button(outcome, 'Done').click()
  expect(await acme.visit('/')).toContain('The original page')
  await field(active, 'State').selectOption('All states')
  await field(active, 'Select welcome at home of dun').check()
  await see(card(page, 'Switched off'), 'It shows an error to buyers.')
  await inspect(page, 'overview-selection')

  await button(page, 'Switch off checkout.validate').click()
  const dialog = page.getByRole('dialog')
  await see(dialog, 'goes through unchecked')
  await button(dialog, 'Switch off').click()
  await see(dialog, 'Tick this to go on')
  await inspect(page, 'switch-off-rule')
  await field(dialog, 'I understand that these checks are skipped').check()
  await button(dialog, 'Switch off').click()
  await see(card(page, 'Switched off'), 'checkout.validate')

  const theirs = await acme.open('/points')
  await see(theirs, 'Switched off')
  await link(theirs, 'home').click()
  await see(theirs, 'It shows an error to buyers.')
  expect(await theirs.getByRole('button', { name: 'Switch on' }).count()).toBe(0)
  await inspect(theirs, 'point-off')

  await page.goto(acme.url('/plugins/front'))
  await ask(page, 'Switch on front for acme', 'Switch on')
  await button(page, 'Switch off front').waitFor()
  expect(await acme.visit('/')).toContain('Hello one')
})

test('a notice that the host does not take is shown, and can be sent again', async () => {
  await expect.poll(() => site.api('GET /notices'), PATIENCE).toMatchObject({ items: [] })
  onNotice.mockRejectedValue(new Error('The mail server is down'))
  const page = await openAsRoot('/notices')
  await button(page, 'Send a test').click()
  await expect.poll(() => site.api('GET /notices'), PATIENCE).toMatchObject({ items: [{ error: expect.any(String) }] })
  await page.reload()
  await see(page, 'The mail server is down')
  await inspect(page, 'notices')
  onNotice.mockReset()
  await button(page, 'Try again now').click()
  await see(page, 'Nothing is waiting')
})
