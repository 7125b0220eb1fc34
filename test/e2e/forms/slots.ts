import { expect, test } from 'vitest'
import { shown, wasReloaded } from '../../support/e2e.js'
import { pluginSource } from '../../support/host.js'
import { press, scripted, visit } from './visit.js'

const box = (name) =>
  pluginSource(
    name,
    `banner: {
      action({ request: { form }, log }) {
        log('ran')
        if (form.get('email') === 'crash') throw new Error('Down.')
        if (form.get('email') === 'away') redirect('/other')
        return form.get('email').includes('@') ? { thanks: [...form.keys()].join() } : { fieldErrors: { email: 'No address.' } }
      },
      component: ({ result }) => <form method="post"><input name="email" aria-label="${name}" />{result?.thanks && <p>${name} got {result.thanks}</p>}</form>,
    }`,
  )

const ticketIn = ({ text }) => text.match(/name="\$standin-ticket" value="([^"]+)"/)[1]

export function slots(shopWith, open) {
  async function shopWithBoxes() {
    const shop = await shopWith(
      box('news'),
      box('offers'),
      pluginSource('over', "page: { action: () => 'wrong', component: ({ result }) => <h1>Over {result}</h1> }"),
    )
    await shop.activate('banner', { name: 'news' }, { name: 'offers' })
    return shop
  }

  async function send(page, email) {
    await page.getByLabel('offers').fill(email)
    await page.getByLabel('offers').press('Enter')
  }

  test.each([true, false].flatMap((isOn) => ['/page', '/other', '/plain'].map((path) => [path, isOn])))(
    'the second of two boxes in the banner works at %s, with JavaScript %s',
    async (path, isOn) => {
      const page = await visit(open, (await shopWithBoxes()).origin + path, isOn)
      for (const [email, message] of [
        ['nonsense', 'No address.'],
        ['crash', 'could not be completed'],
      ]) {
        await send(page, email)
        await page.getByText(message).waitFor()
        expect(await page.getByLabel('offers').inputValue()).toBe(email)
      }
      await send(page, 'a@example.com')
      await page.getByText('offers got email').waitFor()
      expect(await page.locator('body').innerText()).not.toMatch(/news got|wrong|No address|could not/)
      await send(page, 'away')
      await page.locator('main').getByText('The original other').waitFor()
      expect([isOn && (await wasReloaded(page)), page.problems]).toEqual([false, []])
    },
  )

  test('a form whose ticket has run out says so, keeps its text, and works the next time', async () => {
    const shop = await shopWithBoxes()
    const page = await visit(open, `${shop.origin}/plain`)
    await page.context().addCookies([{ name: 'user', value: 'ada', url: shop.origin }])
    await page.reload()
    await scripted(page)
    await page.context().clearCookies()
    await send(page, 'a@example.com')
    await page.getByText('This form had expired').waitFor()
    await page.getByLabel('offers').press('Enter')
    await page.getByText('offers got email').waitFor()
  })

  test('the banner works on a prerendered page that is no point', async () => {
    const shop = await shopWithBoxes()
    const page = await visit(open, `${shop.origin}/page`)
    await page.getByRole('link', { name: 'To frozen' }).click()
    await page.locator('main').getByText('Prerendered, and no point').waitFor()
    await send(page, 'a@example.com')
    await page.getByText('offers got email').waitFor()
    const body = new URLSearchParams({ '$standin-ticket': ticketIn(await shop.fetch('/page')), email: 'a@example.com' })
    expect(shown(await shop.fetch('/frozen', { body }))).toContain('news got email')
    expect(shown(await shop.fetch('/frozen'))).not.toContain('news got')
  })

  test.each([true, false])('each slot of a list posts with its own data, with JavaScript %s', async (isOn) => {
    const points = `item: {
      action: ({ data }) => JSON.stringify(data),
      component: ({ result }) => <><Form><button>Ask</button></Form><Form action="reserve"><button>Reserve</button></Form>{typeof result === 'string' && result}</>,
    }`
    const page = await visit(open, `${(await shopWith(pluginSource('item', points))).origin}/plain`, isOn)
    await press(page.getByLabel('Bowl'), 'Ask')
    await page.getByLabel('Bowl').getByText('{"name":"Bowl"}').waitFor()
    expect(await page.getByLabel('Mug').innerText()).not.toContain('name')
    await press(page.getByLabel('Mug'), 'Reserve')
    await page.getByLabel('Mug').getByText('Mug is taken.').waitFor()
    expect(await page.getByLabel('Bowl').innerText()).not.toContain('taken')
  })

  test("callAction in a slot runs that slot's action", async () => {
    const top = `import { useState } from 'react'
      export const Ask = island(function Ask() {
        const [answer, setAnswer] = useState('Ask')
        return <button onClick={async () => setAnswer(await callAction({ count: 2 }))}>{answer}</button>
      })`
    const points =
      "item: { action: ({ data, request }) => request.json.count + ' ' + data.name, component: () => <Ask /> }"
    const page = await visit(
      open,
      `${(await shopWith(pluginSource('ask', points, "capabilities: ['browser']", top))).origin}/plain`,
    )
    await page.waitForFunction(() => [...document.querySelectorAll('button')].every((each) => Object.keys(each).length))
    for (const name of ['Mug', 'Bowl']) {
      await press(page.getByLabel(name), 'Ask')
      await page.getByLabel(name).getByText(`2 ${name}`).waitFor()
    }
  })

  test("a ticket is worth nothing to another visitor, tenant or site, or past the page's guard", async () => {
    const [shop, other] = [await shopWithBoxes(), await shopWithBoxes()]
    const ticket = ticketIn(await shop.fetch('/members', { headers: { cookie: 'user=ada' } }))
    const anyones = ticketIn(await shop.fetch('/plain'))
    const post = async (at, path, sealed, headers) => {
      const body = new URLSearchParams({ '$standin-ticket': sealed, email: 'a@example.com' })
      return (await at.fetch(path, { body, headers: { accept: 'application/json', ...headers } })).status
    }
    expect(await post(shop, '/plain', ticket, { cookie: 'user=eve' })).toBe(410)
    expect(await post(shop, '/plain', ticket, { cookie: 'user=ada; banned=1' })).toBe(410)
    expect(await post(shop, '/members', anyones, { cookie: 'user=ada; banned=1' })).toBe(404)
    expect(await post(shop, '/plain', `A${anyones}`)).toBe(410)
    expect(await post(other, '/plain', anyones)).toBe(410)
    expect(await post(shop, '/pay', anyones, { origin: 'https://pay.example' })).toBe(403)
    expect([await shop.logs(), await other.logs()]).toEqual([[], []])
    expect(await post(shop, '/plain', ticket, { cookie: 'user=ada' })).toBe(200)
  })
}
