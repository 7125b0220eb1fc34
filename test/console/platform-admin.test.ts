import { expect, test } from 'vitest'
import { PASSWORD } from '../support/server.js'
import {
  arrive,
  ask,
  button,
  card,
  consoleUrl,
  createShop,
  field,
  fill,
  inspect,
  link,
  menu,
  open,
  see,
  signIn,
  site,
  useConsole,
} from './support.js'

useConsole()

async function openAsRoot(path: string) {
  const body = { adminToken: site.adminToken, email: 'root@host.test', password: PASSWORD }
  await site.api('POST /setup', { body })
  return open(consoleUrl(path), (await site.signIn(body.email)).cookie())
}

test("a new host's first admin signs in with the admin token, and takes a tenant from creation to deletion", async () => {
  const page = await open(consoleUrl())
  await link(page, 'Set up the first one').click()
  await fill(page, {
    'Admin token': 'not the token',
    'Your name': 'Pat',
    Email: 'pat@host.test',
    'New password': PASSWORD,
  })
  await button(page, 'Create account and sign in').click()
  await page.getByRole('alert').waitFor()
  await inspect(page, 'setup')
  await field(page, 'Admin token').fill(site.adminToken)
  await button(page, 'Create account and sign in').click()
  await see(page, 'No tenants yet')
  await inspect(page, 'tenants-empty')

  await ask(page, 'New tenant', 'Create tenant', { Name: 'Café Noir' })
  await arrive(page, 'Members')
  expect(site.server.lookup.byHostname('cafe-noir.localhost')?.name).toBe('Café Noir')

  await menu(page, 'Settings')
  await ask(page, 'Rename', 'Save name', { Name: 'Café Blanc' })
  await see(card(page, 'General'), 'Café Blanc')
  await ask(page, 'Add domain', 'Add domain', { Domain: 'https://Shop.Example.com/' })
  await see(card(page, 'Domains'), 'shop.example.com')
  expect(site.server.lookup.byHostname('shop.example.com')?.slug).toBe('cafe-noir')
  await page.getByText('Show the limits').click()
  await ask(page, 'Change cpuMs', 'Save limit', { 'Limit in milliseconds': '250' })
  await see(page, '250 ms')
  expect(site.server.lookup.bySlug('cafe-noir')?.limits.cpuMs).toBe(250)
  await inspect(page, 'settings')
  await ask(page, 'Change cpuMs', 'Save limit', { 'Limit in milliseconds': '' })
  await see(page, '0 changed for this tenant')
  await ask(page, 'Remove shop.example.com', 'Remove domain')
  await see(page, 'no domain of its own')

  await ask(page, 'Suspend', 'Suspend tenant')
  await see(page, 'Café Blanc is suspended')
  expect(site.server.lookup.bySlug('cafe-noir')?.suspended).toBe(true)
  await button(page, 'Reinstate').click()
  await button(page, 'Suspend').waitFor()

  const dialog = await ask(page, 'Delete', 'Delete tenant', { 'Type cafe-noir to confirm': 'cafe' })
  await see(dialog, 'type cafe-noir exactly')
  await inspect(page, 'delete-tenant')
  expect(site.server.lookup.bySlug('cafe-noir')).toBeDefined()
  await field(dialog, 'Type cafe-noir to confirm').fill('cafe-noir')
  await button(dialog, 'Delete tenant').click()
  await see(page, 'No tenants yet')
  await menu(page, 'Audit')
  await see(page, 'Deleted the tenant cafe-noir')
  await inspect(page, 'platform-audit')
})

test('tenants are paged and searched on the server', async () => {
  for (let number = 10; number < 40; number++) {
    await site.api('POST /tenants', { body: { slug: `shop-${number}`, name: `Shop ${number}` } })
  }
  const page = await openAsRoot('')
  const rows = page.locator('tbody tr')
  await see(page, 'Shop 10')
  expect(await rows.count()).toBe(25)
  await button(page, 'Next').click()
  await see(page, 'Shop 39')
  expect(await rows.count()).toBe(5)
  await inspect(page, 'tenants')
  await field(page, 'Search tenants').fill('shop 12')
  await see(page, 'Shop 12')
  expect(await rows.count()).toBe(1)
  await field(page, 'Search tenants').fill('nobody')
  await see(page, 'Nothing matches')
})

test('a platform admin invites another, resets their password, and deletes them', async () => {
  const page = await openAsRoot('/users')
  const invitation = await ask(page, 'Invite a platform admin', 'Create invitation', { Email: 'kim@host.test' })
  const kim = await open(await field(invitation, 'Link').inputValue())
  await button(invitation, 'Done').click()
  await see(card(page, 'Open invitations'), 'kim@host.test')
  await see(kim, 'invited as a platform admin')
  await field(kim, 'Password').fill(PASSWORD)
  await button(kim, 'Accept the invitation').click()
  await arrive(kim, 'Tenants')

  await page.reload()
  const reset = await ask(page, 'Reset password of kim@host.test', 'Create reset link')
  await kim.goto(await field(reset, 'Link').inputValue())
  await button(reset, 'Done').click()
  await field(kim, 'New password').fill('a password of my own')
  await inspect(kim, 'reset')
  await button(kim, 'Save and sign in').click()
  await button(kim, 'Sign out').click()
  await signIn(kim, 'kim@host.test')
  await kim.getByRole('alert').waitFor()
  await inspect(kim, 'sign-in')
  await signIn(kim, 'kim@host.test', 'a password of my own')
  await arrive(kim, 'Tenants')
  await inspect(page, 'users')

  await ask(page, 'Delete kim@host.test', 'Delete user')
  await see(page, 'The user is deleted')
  await menu(kim, 'Users')
  await arrive(kim, 'Sign in')
})

test("a tenant's last admin is removed only on purpose", async () => {
  await createShop('orphan')
  const page = await openAsRoot('/tenants/orphan/members')
  const dialog = await ask(page, 'Remove ada@orphan.test', 'Remove member')
  await dialog.getByRole('alert').waitFor()
  await field(dialog, 'Even if a tenant is left without an admin').check()
  await button(dialog, 'Remove member').click()
  await see(page, 'No members yet')
})

test('a domain is offered with and without www', async () => {
  await site.server.hostTenants.save({ externalId: 'org_2AbC', slug: 'teas', domains: ['old.example'] }, {})
  await site.server.hostTenants.save({ externalId: 'org_3DeF', domains: ['www.taken.example'] }, {})
  const domains = async () => (await site.api('GET /tenants/{tenant}', { tenant: 'teas' })).domains
  const page = await openAsRoot('/tenants/teas/settings')
  await see(card(page, 'General'), 'org_2AbC')
  const dialog = page.getByRole('dialog')
  async function add(typed: string, twin: string, wanted: boolean) {
    await button(page, 'Add domain').click()
    await fill(dialog, { Domain: typed })
    expect(await field(dialog, `Also add ${twin}`).isChecked()).toBe(true)
    await field(dialog, `Also add ${twin}`).setChecked(wanted)
    if (typed === 'shop.example') await inspect(page, 'add-domain')
    await button(dialog, 'Add domain').click()
  }
  for (const choice of [
    ['shop.example', 'www.shop.example', true],
    ['https://WWW.tea.example/', 'tea.example', true],
    ['only.example', 'www.only.example', false],
  ]) {
    await add(...choice)
    await dialog.waitFor({ state: 'detached' })
  }
  await inspect(page, 'domains')
  await button(page, 'Add www.old.example').click()
  await button(page, 'Remove www.old.example').waitFor()
  await add('taken.example', 'www.taken.example', true)
  await see(dialog, 'Only taken.example was added.')
  expect((await domains()).map((domain) => domain.replace('.example', ''))).toEqual(
    'old only shop taken tea www.old www.shop www.tea'.split(' '),
  )
})
