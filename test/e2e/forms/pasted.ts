import { expect, test } from 'vitest'
import { hydrated, wasReloaded } from '../../support/e2e.js'
import { pluginSource } from '../../support/host.js'
import { press } from './visit.js'

const PAGE = `<!doctype html>
<meta name="standin:capabilities" content="browser">
<title>Welcome back</title>
<style>body { display: grid; background: rgb(0, 128, 128) }</style>
<body onload="said.push('onload'); show()">
<form action="refuse"><input name="word" aria-label="Word"><button>Send</button></form>
<form action="signIn"><input type=hidden name=user value=Sam><button>Sign in</button></form>
<button onclick="said.push(textContent); show()">Click</button>
<p><script>document.write('Written')</script></p><output></output>
<script type="module">said.push('module')</script>
<script>
  const said = ['inline']
  function show() { document.querySelector('output').textContent = said.join(' ') }
  document.addEventListener('DOMContentLoaded', () => said.push('ready'))
</script>`

export function pasted(host, open) {
  test('an HTML page has its head, its scripts in order and its host actions, however it is reached', async () => {
    const shop = await host.newTenant()
    await shop.upload(PAGE, 'welcome.html')
    await shop.activate('page', { name: 'welcome', grant: ['browser'] })
    const page = await open(`${shop.origin}/other`)
    async function works() {
      await page.getByText('inline module ready onload', { exact: true }).waitFor()
      await press(page, 'Click')
      await page.getByText('inline module ready onload Click').waitFor()
      expect([await page.title(), await page.getByText('Written').count()]).toEqual(['Welcome back', 1])
    }

    await hydrated(page)
    await page.getByRole('link', { name: 'To page' }).click()
    await works()
    expect(await wasReloaded(page)).toBe(false)
    expect(await page.locator('page-body').evaluate((body) => getComputedStyle(body).display)).toBe('grid')

    await page.getByRole('link', { name: 'To other' }).click()
    await page.locator('page-body').waitFor({ state: 'detached' })
    await page.getByRole('link', { name: 'To page' }).click()
    await works()

    await press(page, 'Send')
    await page.getByText('Not like that.').waitFor()
    await works()
    await press(page, 'Sign in')
    await page.locator('header b', { hasText: 'Sam' }).waitFor()
    expect(page.problems).toEqual([])
  })

  test('a frame shows its page, cannot take the top window away, and is never one of the site', async () => {
    const framing = (name) =>
      pluginSource(
        'frame',
        `other: { component: () => <iframe src="http://${name}/" /> }`,
        `capabilities: ['frame:${name}']`,
      )
    const [shop, sibling] = [await host.newTenant(), await host.newTenant()]
    await shop.install(framing('video.example'))
    const page = await open('about:blank')
    const body = `<button onclick="try { top.location = '/away' } catch { textContent = 'Kept' }">Play</button>`
    await page.route('http://video.example/**', (route) => route.fulfill({ contentType: 'text/html', body }))
    await page.goto(`${shop.origin}/other`)
    await press(page.frameLocator('iframe'), 'Play')
    await page.frameLocator('iframe').getByText('Kept').waitFor()

    for (const own of [shop.origin, sibling.origin, `http://localhost:${host.port}`]) {
      await expect(shop.upload(framing(new URL(own).host))).rejects.toThrow('an address of this site')
    }
    await host.must('PUT', `${sibling.base}/domains/video.example`)
    expect((await shop.fetch('/other')).text).not.toContain('<iframe')
  })

  test("a draft's page says why a save was refused, until one is accepted", async () => {
    const shop = await host.newTenant()
    const save = (html) => host.must('POST', `${shop.base}/drafts?filename=a.html&path=/other`, html)
    const page = await open((await save('<h1>First</h1>')).preview.url)
    await host.must('PUT', `${shop.base}/drafts/a/refusal`, { message: 'a.html:1:1 has <b>a fault</b>' })
    await page.getByText('a.html:1:1 has <b>a fault</b>').waitFor()
    expect(await page.locator('h1').textContent()).toBe('First')

    await save('<h1>Second</h1>')
    await page.getByText('Second').waitFor()
    expect(await page.getByText('a fault').count()).toBe(0)
  })
}
