import { expect, test } from 'vitest'
import { shown } from '../../support/e2e.js'
import { pluginSource } from '../../support/host.js'
import { AS_BROWSER, press, visit } from './visit.js'

const ENTRY =
  "{ action: () => 'acted', component: ({ result }) => <Form><p>Plugin {result ?? 'idle'}</p><button>Send</button></Form> }"
const ACTING = pluginSource(
  'acting',
  `page: ${ENTRY}, pay: ${ENTRY}, quiet: ${ENTRY}, other: { component: () => <p>Plugin idle</p> }`,
)

export function strangers(shopWith, open) {
  test.each([
    ['/page', { origin: 'https://pay.example' }, 'idle'],
    ['/page', { origin: 'null', 'sec-fetch-site': 'cross-site' }, 'idle'],
    ['/page', { referer: 'https://pay.example/done' }, 'idle'],
    ['/page', { origin: 'https://pay.example', 'content-type': 'application/json' }, 'idle'],
    ['/other', { origin: 'https://pay.example', 'content-type': 'text/xml' }, 'idle'],
    ['/other', { origin: 'null' }, 'idle'],
    ['/other', {}, 'idle'],
    ['/other', { 'content-type': 'text/xml' }, 'idle'],
    ['/pay', { origin: 'https://pay.example', 'sec-fetch-site': 'cross-site' }, 'acted'],
    ['/pay', { origin: 'https://pay.example.net' }, 'idle'],
  ])('%s with %j gets the page, and the plugin is %s', async (path, headers, state) => {
    const body = new URLSearchParams({ paid: 'yes' })
    const response = await (await shopWith(ACTING)).fetch(path, { body, headers: { ...AS_BROWSER, ...headers } })
    expect(response.status).toBe(200)
    expect(shown(response)).toContain(`Plugin ${state}`)
    expect(shown(response)).not.toContain('role="alert"')
  })

  test('it runs no host action, and a client that asks for JSON is told why', async () => {
    const shop = await shopWith(ACTING)
    const body = new URLSearchParams({ '$standin-action': 'signIn', user: 'eve' })
    const post = (accept) => shop.fetch('/page', { body, headers: { origin: 'https://pay.example', accept } })
    expect((await post('text/html')).headers['set-cookie']).toBeUndefined()
    expect(await post('application/json')).toMatchObject({ status: 403, json: { code: 'cross-origin' } })
  })

  test('a form that names no origin gets a page that says why it was not taken', async () => {
    const response = await (await shopWith(ACTING)).fetch('/quiet', {
      body: 'a=b',
      headers: { ...AS_BROWSER, origin: 'null' },
    })
    expect(shown(response)).toMatch(/did not say which site it was sent from.*Plugin idle/)
  })

  test.each([true, false])('a page that sends no referrer takes its own form, with JavaScript %s', async (isOn) => {
    const page = await visit(open, `${(await shopWith(ACTING)).origin}/quiet`, isOn)
    await press(page, 'Send')
    await page.getByText('Plugin acted').waitFor()
  })
}
