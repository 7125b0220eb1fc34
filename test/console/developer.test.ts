import { readFileSync } from 'node:fs'
import type { Page } from 'playwright-core'
import { beforeAll, expect, test } from 'vitest'
import { PASSWORD } from '../support/server.js'
import { ISLAND_PLUGIN, pagePlugin } from './plugins.js'
import {
  arrive,
  ask,
  button,
  card,
  createShop,
  field,
  fill,
  inspect,
  link,
  menu,
  preview,
  type Shop,
  see,
  signIn,
  site,
  useConsole,
} from './support.js'

useConsole()

let shop: Shop
let developer: Shop['admin']

beforeAll(async () => {
  shop = await createShop('acme')
  developer = await site.addMember('acme', 'dev@acme.test', 'developer')
})

async function drop(page: Page, name: string, content: Buffer) {
  const dataTransfer = await page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer()
      transfer.items.add(new File([new Uint8Array(file.bytes)], file.name))
      return transfer
    },
    { name, bytes: [...content] },
  )
  await page.getByText('Drop a plugin file here').dispatchEvent('drop', { dataTransfer })
}

async function rewrite(page: Page, source: string) {
  await field(page, 'Source').press('ControlOrMeta+a')
  await field(page, 'Source').evaluate((editor, text) => {
    const clipboardData = new DataTransfer()
    clipboardData.setData('text/plain', text)
    editor.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }))
  }, source)
}

function sourceOf(name: string) {
  return developer('GET /tenants/{tenant}/plugins/{name}/versions/{version}/source', {
    tenant: 'acme',
    name,
    version: 'latest',
  })
}

test('a developer starts from a template, previews, meets an error on its line, saves and compares', async () => {
  const page = await shop.open('/points/login', developer)
  const scripts: string[] = []
  page.on('request', (request) => scripts.push(request.url()))
  await ask(page, 'Write a plugin', 'Open the editor')
  await see(field(page, 'Source'), "name: 'my-login'")
  expect(scripts.filter((url) => /files\/editor-/.test(url))).toHaveLength(1)
  await see(preview(page), 'This is Acme Tea')
  await see(page, 'No problems')
  await inspect(page, 'editor')
  await button(page, 'Save as a new version').click()
  await see(page, 'Saved as version 1 of my-login')

  const template = await sourceOf('my-login')
  await rewrite(page, template.replace('login: {', 'logn: {'))
  await page.keyboard.press('ControlOrMeta+s')
  await see(page.getByRole('alert'), 'Did you mean "login"?')
  await see(page.locator('.cm-lintRange-error').first(), 'logn')
  await inspect(page, 'editor-refused')

  await rewrite(page, template.replace('This is', 'Welcome to'))
  await see(preview(page), 'Welcome to Acme Tea')
  await page.reload()
  await see(field(page, 'Source'), 'Welcome to')
  await see(page, 'Not saved')
  await button(page, 'Save as a new version').click()
  await see(page, 'Saved as version 2 of my-login')

  await link(page, 'Back to my-login').click()
  await see(card(page, 'Source'), 'Welcome to')
  await inspect(page, 'plugin')
  const [download] = await Promise.all([page.waitForEvent('download'), link(page, 'Download').click()])
  expect(readFileSync(await download.path(), 'utf8')).toBe(template.replace('This is', 'Welcome to'))
  await link(page, 'Compare').click()
  await see(page.locator('del'), 'This is')
  await see(page.locator('ins'), 'Welcome to')
  await inspect(page, 'diff')
})

test('a dropped file arrives byte for byte, and its faults, warnings and public parts are shown', async () => {
  const page = await shop.open('/plugins', developer)
  const source = pagePlugin({ name: 'accents', mark: 'déjà' })
  await drop(page, 'accents.tsx', Buffer.from(`\ufeff${source}`, 'utf16le'))
  await see(page, 'Saved as version 1 of accents')
  expect(await sourceOf('accents')).toBe(source)
  await drop(page, 'accents.tsx', Buffer.from(source, 'latin1'))
  await see(page, 'Nothing changed')

  await drop(page, 'broken.tsx', Buffer.from(source.replace('</h1>', '</h1'), 'latin1'))
  await see(page, 'broken.tsx was not accepted')
  await see(page.getByRole('alert').locator('.listing'), 'déjà</h1')
  await inspect(page, 'upload-refused')
  await drop(page, 'photo.png', Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0]))
  await see(page, 'photo.png was not accepted')

  await drop(page, 'counter.tsx', Buffer.from(ISLAND_PLUGIN))
  await see(page, '"colour", which is ignored')
  const publicNames = page.locator('.notice', { hasText: 'becomes public' }).locator('code')
  expect((await publicNames.allTextContents()).sort()).toEqual(['Counter', 'START'])
  await inspect(page, 'upload')
})

test('a dropped HTML file opens in the editor, beside its preview, and is saved as HTML', async () => {
  const page = await shop.open('/plugins', developer)
  const source = '<!doctype html><meta name="standin:points" content="home">\n<h1>Closed today</h1><br>'
  await drop(page, 'closed.html', Buffer.from(source))
  await see(page, 'Saved as version 1 of closed')
  await page.goto(shop.url('/plugins/closed'))
  await link(page, 'Edit').click()
  await see(preview(page), 'Closed today')

  await rewrite(page, source.replace('today', 'until Monday'))
  await see(preview(page), 'Closed until Monday')
  await inspect(page, 'editor-html')
  await button(page, 'Save as a new version').click()
  await see(page, 'Saved as version 2 of closed')
  expect(await sourceOf('closed')).toBe(source.replace('today', 'until Monday'))
})

test('a developer uploads a library', async () => {
  const page = await shop.open('/libraries', developer)
  await button(page, 'Upload a library').click()
  await field(page, 'File').setInputFiles({
    name: 'money.ts',
    mimeType: '',
    buffer: Buffer.from('export const rate = 2'),
  })
  await fill(page, { Name: 'money', Version: '1.2.0' })
  await inspect(page, 'library-upload')
  await button(page, 'Upload').click()
  await see(page, "'lib:money@^1.2.0'")
  await inspect(page, 'libraries')
  expect(await button(page, 'Delete money 1.2.0').count()).toBe(0)

  const admin = await shop.open('/libraries')
  await ask(admin, 'Delete money 1.2.0', 'Delete library')
  await see(admin, 'No libraries yet')
})

test('a developer sees no control that only an admin can use', async () => {
  await shop.upload(pagePlugin())
  await shop.activate('home', { name: 'welcome', version: 'latest' })
  await shop.upload(pagePlugin({ mark: 'two', capabilities: ['storage'] }))
  const input = { tenant: 'acme', point: 'home' }
  await shop.admin('PUT /tenants/{tenant}/points/{point}/rollout', { ...input, body: { plugins: [], percent: 5 } })
  await shop.admin('POST /tenants/{tenant}/points/{point}/schedules', {
    ...input,
    body: { plugins: [], at: '2099-01-01T00:00:00Z' },
  })
  const page = await shop.open('/points/home', developer)
  const controls = async () => [...new Set(await page.locator('main .button').allTextContents())].sort()
  await link(page, 'Preview welcome at home').waitFor()
  await see(page, 'waiting for an admin')
  expect(await controls()).toEqual(['History', 'Open the page', 'Preview', 'Write a plugin'])
  expect(await page.getByRole('navigation').getByRole('link').allTextContents()).toEqual([
    'Points',
    'Plugins',
    'Media',
    'Libraries',
    'Health',
    'Logs',
    'Account',
    'API tokens',
  ])
  await link(page, 'welcome').click()
  await card(page, 'Source').waitFor()
  expect(await controls()).toEqual(['Compare', 'Download', 'Edit', 'Health', 'Logs', 'Preview'])
  await link(page, 'Edit').click()
  await see(page, 'What you save goes live at once')

  await page.goto(shop.url('/points/home/change'))
  await see(preview(page), 'Hello one')
  expect(await controls()).toEqual(['Get a link', 'History', 'Refresh'])

  await createShop('globex')
  for (const url of [shop.url('/members'), shop.url('/points').replace('acme', 'globex')]) {
    await page.goto(url)
    await arrive(page, 'Not found')
  }
  await inspect(page, 'not-found')
})

test('a developer makes and revokes an API token, and changes their name and password', async () => {
  const page = await shop.open('/points', await site.addMember('acme', 'lee@acme.test', 'developer'))
  await menu(page, 'API tokens')
  await button(page, 'New token').click()
  const dialog = page.getByRole('dialog')
  expect(await dialog.getByRole('checkbox').count()).toBe(2)
  await field(dialog, 'Name').fill('My laptop')
  await inspect(page, 'new-token')
  await button(dialog, 'Create token').click()
  const script = site.client(await field(dialog, 'Token').inputValue())
  await button(dialog, 'Done').click()
  expect((await script('GET /tenants/{tenant}', { tenant: 'acme' })).slug).toBe('acme')
  await inspect(page, 'tokens')
  await ask(page, 'Revoke My laptop', 'Revoke token')
  await see(page, 'No tokens yet')
  await expect(script('GET /session')).rejects.toMatchObject({ code: 'unauthenticated' })

  await menu(page, 'Account')
  await field(page, 'Your name').fill('Lee')
  await button(page, 'Save name').click()
  await see(page, 'Your name is saved')
  await fill(page, { 'Current password': PASSWORD, 'New password': 'something else entirely' })
  await button(page, 'Change password').click()
  await see(page, 'Your password is changed')
  await inspect(page, 'account')
  await button(page, 'Sign out').click()
  await signIn(page, 'lee@acme.test', 'something else entirely')
  await arrive(page, 'Points')
})
