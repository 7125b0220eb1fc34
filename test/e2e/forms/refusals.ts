import { describe, expect, test } from 'vitest'
import { shown } from '../../support/e2e.js'
import { pluginSource } from '../../support/host.js'
import { press, visit } from './visit.js'

const FIELDS = `
  <label>City <input name="city" defaultValue="Rome" /></label>
  <label>Word <input name="kennwort" type="password" /></label>
  <textarea name="note" aria-label="Note" />
  <select name="size" aria-label="Size" defaultValue="S"><option>S</option><option value="m">M</option></select>
  <input type="checkbox" name="extra" value="wrap" aria-label="Wrap" defaultChecked />
  <input type="checkbox" name="extra" value="card" aria-label="Card" />
  <input type="radio" name="by" value="post" aria-label="Post" defaultChecked />
  <input type="radio" name="by" value="hand" aria-label="Hand" />`

const CITY = 'Zürich "<b>&amp;'
const NOTE = '\nfirst </textarea> line'

async function type(form) {
  await form.getByLabel('City').fill(CITY)
  await form.getByLabel('Word').fill('hunter2')
  await form.getByLabel('Note').fill(NOTE)
  await form.getByLabel('Size').selectOption('m')
  await form.getByLabel('Wrap').uncheck()
  await form.getByLabel('Card').check()
  await form.getByLabel('Hand').check()
}

const contentOf = (form) =>
  form.evaluate((element) =>
    [...new FormData(element)].filter(([name]) => name[0] !== '$').map((pair) => pair.join('=')),
  )

const TYPED = [`city=${CITY}`, 'kennwort=', `note=${NOTE}`, 'size=m', 'extra=card', 'by=hand']
const UNTOUCHED = ['city=Rome', 'kennwort=', 'note=', 'size=S', 'extra=wrap', 'by=post']

function inBrowser(shopWith, open, javaScriptEnabled) {
  test.each([
    ['a host action, in plain markup', 'action="refuse"', ''],
    ['a host action, beside a link', 'action="refuse"', '<Link href="/other">Away</Link>'],
    ["the plugin's own action", '', ''],
  ])('keeps all but the password, in the right form: %s', async (_what, action, live) => {
    const form = (id) =>
      `<Form ${action} id="${id}"><input type="hidden" name="form" value="${id}" />${FIELDS}${live}<button>Send</button></Form>`
    const points = `page: {
      action: () => ({ error: 'Not like that.' }),
      component: (all) => (all.log(JSON.stringify(all)), <div>{${!action} && all.result?.error}${form('one')}${form('two')}</div>),
    }`
    const shop = await shopWith(pluginSource('typed', points))
    const page = await visit(open, `${shop.origin}/page`, javaScriptEnabled)
    await type(page.locator('#two'))
    await press(page.locator('#two'), 'Send')
    await page.getByText('Not like that.').first().waitFor()
    expect(await contentOf(page.locator('#two'))).toEqual(['form=two', ...TYPED])
    expect(await contentOf(page.locator('#one'))).toEqual(['form=one', ...UNTOUCHED])
    expect(await page.content()).not.toContain('hunter2')
    expect(JSON.stringify(await shop.logs())).not.toMatch(/hunter2|rich/)
    expect(page.problems).toEqual([])
  })

  test('shows each error at its field, until it is mended', async () => {
    const points = `page: { component: () => <Form action="check">${FIELDS}<button>Send</button></Form> }`
    const page = await visit(open, `${(await shopWith(pluginSource('errors', points))).origin}/page`, javaScriptEnabled)
    const described = () =>
      page
        .locator('[aria-invalid=true]')
        .evaluateAll((fields) =>
          fields.map((field) => [
            field.name,
            document.getElementById(field.getAttribute('aria-describedby')).textContent,
          ]),
        )
    await page.getByLabel('City').fill('')
    await press(page, 'Send')
    await page.getByRole('alert').getByText('Add a photo.').waitFor()
    expect(await described()).toEqual([
      ['city', 'Name a <city>.'],
      ['size', 'Sold out.'],
    ])
    await page.getByRole('textbox', { name: 'City', exact: true }).fill('Oslo')
    await press(page, 'Send')
    await page.getByText('Name a <city>.').waitFor({ state: 'detached' })
    await page.getByText('Sold out.').waitFor()
    expect(await described()).toEqual([['size', 'Sold out.']])
  })

  test('a plugin cannot have a password shown, or read a value with CSS', async () => {
    const points = `page: { component: ({ result }) => (
      <>
        <Form action="refuse">
          <Link href="/other">Away</Link>
          <input name="city" aria-label="City" style={{ '--v': 'attr(value)', background: 'if(style(--v: "Oslo"): url(/leak-inline))' }} />
          <input name="kennwort" aria-label="Word" type={result ? 'text' : 'password'} />
          {result ? <input name="town" type="checkbox" value="Bergen" /> : <input name="town" aria-label="Town" />}
          <button>Send</button>
        </Form>
        {result && <Form id="other"><input name="city" /><input name="kennwort" /></Form>}
      </>
    ) }`
    const css = `css: \`input[value^=O] { border-image: url(/leak-a) } form:has([value$=lo]) { background: url(/leak-b) }
      input { --w: attr(value); cursor: if(style(--w: "Oslo"): url(/leak-c), auto); mask: if(style(--w: "Oslo"): url(/leak-d)) }
      :checked { background: url(/leak-e) } #other { background: url(/settled) }\``
    const shop = await shopWith(pluginSource('nosy', points, css))
    const page = await visit(open, `${shop.origin}/page`, javaScriptEnabled)
    const asked = []
    page.on('request', (request) => asked.push(request.url()))
    await page.getByLabel('City').fill('Oslo')
    await page.getByLabel('Town').fill('Bergen')
    await page.getByLabel('Word').fill('hunter2')
    await Promise.all([page.waitForResponse('**/settled'), press(page, 'Send')])
    expect(await contentOf(page.locator('form').first())).toEqual(['city=Oslo', 'kennwort='])
    expect(await contentOf(page.locator('#other'))).toEqual(['city=', 'kennwort='])
    expect(asked.filter((url) => url.includes('leak'))).toEqual([])
  })
}

export function refusals(shopWith, open) {
  describe.each([true, false])('with JavaScript %s', (isOn) => inBrowser(shopWith, open, isOn))

  test('a client that sends no outline gets its fields back, but for those named like secrets', async () => {
    const points = `page: { component: () => <Form action="refuse"><input name="city" /><input name="newPassword" /></Form> }`
    const shop = await shopWith(pluginSource('plain', points))
    const headers = { 'content-type': 'application/x-www-form-urlencoded; charset=windows-1252' }
    const html = shown(
      await shop.fetch('/page', { headers, body: '$standin-action=refuse&city=Z%FCrich&newPassword=hunter2' }),
    )
    expect(html).toContain('value="Zürich"')
    expect(html).not.toContain('hunter2')
  })
}
