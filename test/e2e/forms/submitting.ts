import { expect, test } from 'vitest'
import { wasReloaded } from '../../support/e2e.js'
import { pluginSource } from '../../support/host.js'
import { press, visit } from './visit.js'

const COUNTER = pluginSource(
  'counter',
  `page: {
    loader: ({ storage }) => storage.collection('posts').get('count'),
    async action({ storage, request: { form, path, headers } }) {
      const posts = storage.collection('posts')
      await posts.put('count', ((await posts.get('count')) ?? 0) + 1)
      if (form.has('go')) redirect(form.get('go'))
      const sent = [...form].map(([name, value]) => name + '=' + (typeof value === 'string' ? value : value.name + value.size))
      return JSON.stringify([headers.get('content-type').split(';')[0], ...sent])
    },
    component: ({ loaded, result }) => (
      <article>
        <div style={{ height: 2000 }} />
        <p>Posts: {loaded ?? 0}.</p>
        <output>{result}</output>
        <form method="post">
          <input name="action" aria-label="Word" /><textarea name="text" aria-label="Text" />
          <button name="by" value="button">Send</button>
          <button name="go" value="/page">Stay</button>
          <button name="go" value="/other">Leave</button>
        </form>
        <Form encType="multipart/form-data"><input type="file" name="file" aria-label="File" /><input name="draft" aria-label="Draft" /><button>Upload</button></Form>
        <div style={{ height: 2000 }} />
      </article>
    ),
  }`,
  "capabilities: ['storage']",
)

export function submitting(shopWith, open) {
  test('a form keeps the document, the scroll, the focus and what is typed elsewhere, and starts afresh', async () => {
    const page = await visit(open, `${(await shopWith(COUNTER)).origin}/page`)
    await page.getByLabel('Draft').fill('half a thought')
    await page.getByLabel('Text').fill('two\nlines')
    await page.getByLabel('Word').fill('café')
    const scroll = await page.evaluate(() => scrollY)
    await page.getByLabel('Word').press('Enter')
    await page.getByText('Posts: 1.').waitFor()
    const sent = ['application/x-www-form-urlencoded', 'action=café', 'text=two\r\nlines', 'by=button']
    expect(JSON.parse(await page.locator('output').textContent())).toEqual(sent)
    expect(await page.evaluate(() => document.activeElement.ariaLabel)).toBe('Word')
    expect(scroll).toBeGreaterThan(1000)
    expect(Math.abs((await page.evaluate(() => scrollY)) - scroll)).toBeLessThan(50)
    expect(await page.getByLabel('Word').inputValue()).toBe('')
    expect(await page.getByLabel('Draft').inputValue()).toBe('half a thought')

    await press(page, 'Stay')
    await page.getByText('Posts: 2.').waitFor()
    expect(await page.evaluate(() => [scrollY > 1000, document.activeElement.textContent])).toEqual([true, 'Stay'])
    await press(page, 'Leave')
    await page.locator('main').getByText('The original other').waitFor()
    expect([await wasReloaded(page), page.problems]).toEqual([false, []])
  })

  test('a double click sends once, whether the answer is slow or quick', async () => {
    const shop = await shopWith(COUNTER)
    const page = await visit(open, `${shop.origin}/page`)
    await page.getByRole('button', { name: 'Send' }).dblclick()
    await page.getByText('Posts: 1.').waitFor()
    await press(page, 'Upload')
    await page.getByText('Posts: 2.').waitFor()
    await page.getByRole('button', { name: 'Upload' }).hover()
    await page.mouse.down({ clickCount: 2 })
    await page.mouse.up({ clickCount: 2 })
    await press(page, 'Stay')
    await page.locator('output:empty').waitFor({ state: 'attached' })
    expect((await shop.fetch('/page')).text).toContain('Posts: 3.')
  })

  test('a file arrives, and one over the limit gets the notice', async () => {
    const page = await visit(open, `${(await shopWith(COUNTER)).origin}/page`)
    const upload = async (bytes) => {
      await page.getByLabel('File').setInputFiles({ name: 'a.bin', mimeType: 'image/png', buffer: Buffer.alloc(bytes) })
      await press(page, 'Upload')
    }
    await upload(900_000)
    await page.getByText('file=a.bin900000').waitFor()
    expect(await wasReloaded(page)).toBe(false)
    await upload(1_200_000)
    await page.getByText('The body is too large').waitFor()
  })

  test('a form that cannot be sent says so, and keeps its text', async () => {
    const page = await visit(open, `${(await shopWith(COUNTER)).origin}/page`)
    await page.getByLabel('Word').fill('precious')
    await page.context().setOffline(true)
    await press(page, 'Send')
    await page.getByText('The site did not answer').waitFor()
    await page.context().setOffline(false)
    await press(page, 'Send')
    await page.getByText('action=precious').waitFor()
    expect(await page.getByText('The site did not answer').count()).toBe(0)
  })

  test('a tab from before a deployment falls back to a plain POST', async () => {
    const page = await visit(open, `${(await shopWith(COUNTER)).origin}/page`)
    await page.route('**/page', (route) => {
      const headers = route.request().headers()
      const id = headers['next-action']
      return route.continue({
        headers: id ? { ...headers, 'next-action': id.slice(0, 2).padEnd(id.length, '0') } : headers,
      })
    })
    await press(page, 'Send')
    await page.getByText('Posts: 1.').waitFor()
    expect(await wasReloaded(page)).toBe(true)
  })

  test('so does a form that Next turns away for its origin', async () => {
    const page = await visit(open, `${(await shopWith(COUNTER)).origin}/page`)
    await page.route('**/page', (route) => {
      const headers = route.request().headers()
      return route.continue({
        headers: headers['next-action'] ? { ...headers, 'x-forwarded-host': new URL(page.url()).hostname } : headers,
      })
    })
    await press(page, 'Send')
    await page.getByText('Posts: 1.').waitFor()
    expect(await wasReloaded(page)).toBe(true)
  })

  test.each(['', '/members'])('a sign-in changes the header, and goes on to "%s"', async (next) => {
    const component = `({ user }) => <Form action="signIn"><p>Plugin: {user?.id}</p><input name="user" defaultValue="Ada" /><input name="next" defaultValue="${next}" /><button>Go</button></Form>`
    const page = await visit(
      open,
      `${(await shopWith(pluginSource('door', `page: { component: ${component} }`))).origin}/page`,
    )
    await press(page, 'Go')
    await page.locator('header b', { hasText: 'Ada' }).waitFor()
    await page
      .locator('main')
      .getByText(next ? 'The original members' : 'Plugin: Ada')
      .waitFor()
    expect([await wasReloaded(page), page.problems]).toEqual([false, []])
  })

  test("an island's form is sent the same way, and the island keeps its state", async () => {
    const top = `import { useState } from 'react'
      export const Box = island(function Box() {
        const [city, setCity] = useState('')
        const [isOpen, setIsOpen] = useState(false)
        return <>
          <Form action="check"><input name="city" aria-label="City" value={city} onChange={(event) => setCity(event.target.value)} /><input name="size" aria-label="Size" /><button>Check</button></Form>
          <p>In {city}</p>
          <button onClick={() => setIsOpen(true)}>Open</button>
          {isOpen && <form method="post"><button>Late</button></form>}
          <form method="post" onSubmit={(event) => event.preventDefault()}><button>Held</button></form>
        </>
      })`
    const points = `page: { action: () => 'Arrived', component: ({ result }) => <>{result === 'Arrived' && <h2>{result}</h2>}<Box /></> }`
    const shop = await shopWith(pluginSource('boxed', points, "capabilities: ['browser']", top))
    const page = await visit(open, `${shop.origin}/page`)
    await page.waitForFunction(() =>
      Object.keys(document.querySelector('form')).some((key) => key.startsWith('__react')),
    )
    await page.getByLabel('City').fill('Oslo')
    await press(page, 'Held')
    await press(page, 'Check')
    await page.getByText('Sold out.').waitFor()
    expect(await page.getByLabel('Size').getAttribute('aria-invalid')).toBe('true')
    expect(await page.getByText('Arrived').count()).toBe(0)
    await press(page, 'Open')
    await press(page, 'Late')
    await page.getByText('Arrived').waitFor()
    await page.getByText('In Oslo').waitFor()
    expect([await wasReloaded(page), page.problems]).toEqual([false, []])
  })
}
