import { expect, test } from 'vitest'
import { LOGO, WOFF2 } from '../media/files.js'
import { ask, button, createShop, field, fill, inspect, PATIENCE, publish, see, useConsole } from './support.js'

useConsole()

const text = (words: string) => ({ type: 'string', default: words })
const block = (type: string, title: string, fields: object) => ({
  title,
  properties: { type: { const: type }, ...fields },
})
const file = (name: string, content: string | Buffer) => ({
  name,
  mimeType: 'application/octet-stream',
  buffer: Buffer.from(content),
})

/** Opens the editing screen on a plugin with these settings. `published` gives what the plugin is then given. */
async function edit(tenant: string, settings: object) {
  const shop = await createShop(tenant)
  await shop.upload(`export default {
    name: 'all',
    settings: ${JSON.stringify(settings)},
    points: { home: { component: ({ settings }) => <pre>{encodeURIComponent(JSON.stringify(settings))}</pre> } },
  }`)
  const page = await shop.open('/points/home/change?plugin=all')
  async function published() {
    await publish(page)
    await expect.poll(() => shop.visit('/'), PATIENCE).toContain('<pre>')
    return JSON.parse(
      decodeURIComponent((await shop.visit('/')).replace(/.*<pre>|<\/pre>/g, '').replaceAll('&#x27;', "'")),
    )
  }
  return { shop, page, published }
}

test('colours, files, links, sliders, rich text and translations are set without JSON', async () => {
  const { shop, page, published } = await edit('kinds', {
    heading: text('Welcome'),
    logo: { type: 'string', format: 'image' },
    icon: { type: 'string', format: 'image', default: '' },
    font: { type: 'string', format: 'font', default: 'serif' },
    to: { type: 'string', format: 'link', title: 'Leads to', default: '/' },
    story: { type: 'string', format: 'rich-text', default: '' },
    look: {
      type: 'object',
      properties: {
        accent: { type: 'string', format: 'color', default: '#000000' },
        size: { type: 'integer', minimum: 10, maximum: 50, multipleOf: 5, default: 20 },
        side: {
          oneOf: [
            { const: 'l', title: 'Left' },
            { const: 'r', title: 'Right' },
          ],
          default: 'l',
        },
      },
    },
  })
  await field(page, 'Accent').fill('not a colour')
  await button(page, 'Look').click()
  await button(page, 'Publish').click()
  await see(page, 'This is needed')
  await see(page, 'Give a colour such as')
  await fill(page, { Accent: 'b4532a', 'Leads to': 'shop.example/sale' })
  await field(page, 'Size, as a slider').press('ArrowRight')
  await field(page, 'Side').selectOption({ label: 'Right' })

  await field(page, 'Upload Logo').setInputFiles(file('notes.png', 'Just words'))
  await see(page, 'no image or font')
  await field(page, 'Upload Logo').setInputFiles(file('logo.svg', LOGO))
  await button(page, 'Remove Logo').waitFor()
  await field(page, 'Upload Font').setInputFiles(file('geist.woff2', WOFF2))
  await see(page, 'geist.woff2')
  await button(page, 'Choose Icon').click()
  await page.getByRole('radio', { name: 'logo.svg' }).check()
  await inspect(page, 'choose-image')
  await button(page, 'Use this image').click()

  await page.getByRole('textbox', { name: 'Story' }).click()
  await page.keyboard.type('1 < 2 ')
  await button(page, 'Bold').click()
  await page.keyboard.type('bold')
  await button(page, 'Bold').click()
  await page.keyboard.press('Enter')
  await button(page, 'Bulleted list').click()
  await page.keyboard.type('Help')
  await page.keyboard.press('Shift+Home')
  await button(page, 'Link').click()
  await page.keyboard.type('help@shop.example\n')

  await button(page, 'Translate Heading').click()
  await field(page, 'Language').selectOption('fr')
  await button(page, 'Add').click()
  await page.keyboard.type('Bienvenue')
  await inspect(page, 'setting-kinds')

  const logo = expect.stringMatching(/\/media\/logo-\w+\.svg$/)
  expect(await published()).toEqual({
    heading: 'Welcome',
    logo,
    icon: logo,
    font: expect.stringMatching(/\.woff2$/),
    to: 'https://shop.example/sale',
    story: '<p>1 &lt; 2 <strong>bold</strong></p><ul><li><a href="mailto:help@shop.example">Help</a></li></ul>',
    look: { accent: '#b4532a', size: 25, side: 'r' },
  })
  expect((await shop.point('home')).plugins[0]?.settings.heading).toEqual({ default: 'Welcome', fr: 'Bienvenue' })

  await page.goto(shop.url('/media'))
  await see(page, '2 files')
  await expect
    .poll(() => page.locator('.thumbnail img').evaluate((image: HTMLImageElement) => image.naturalWidth), PATIENCE)
    .toBeGreaterThan(0)
  await inspect(page, 'media')
  await see(await ask(page, 'Delete logo.svg', 'Delete'), 'is used by the settings at "home"')
})

test('blocks are added, reordered and removed by keyboard, and also dragged', async () => {
  const { page, published } = await edit('blocks', {
    sections: {
      type: 'array',
      maxItems: 3,
      default: [{ type: 'hero' }],
      items: {
        oneOf: [
          block('hero', 'Hero', { heading: text('Hello') }),
          block('note', 'Note', { words: text('') }),
          block('grid', 'Grid', { count: { type: 'integer', default: 4 } }),
        ],
      },
    },
  })
  const order = () => page.locator('.fold-toggle strong').allTextContents()
  await button(page, 'Add Note').press('Enter')
  await page.keyboard.type('Closed on Sunday')
  await button(page, 'Add Grid').press('Enter')
  expect(await button(page, 'Add Hero').count()).toBe(0)
  await button(page, 'Move Hero down').press('Enter')
  await page.keyboard.press('Enter')
  expect(await order()).toEqual(['Note', 'Grid', 'Hero'])
  await button(page, 'Remove Note').press('Enter')
  expect(await order()).toEqual(['Grid', 'Hero'])
  await inspect(page, 'blocks')
  await page.keyboard.press('Enter')
  const heads = page.locator('.fold-head')
  await heads.nth(2).dragTo(heads.nth(0))
  expect(await published()).toEqual({
    sections: [
      { type: 'hero', heading: 'Hello' },
      { type: 'note', words: 'Closed on Sunday' },
      { type: 'grid', count: 4 },
    ],
  })
})

test('only a schema of several shapes gets a box for JSON', async () => {
  const { page, published } = await edit('shapes', {
    days: { type: 'array', uniqueItems: true, items: { enum: ['Mon', 'Tue'] }, default: [] },
    rates: { type: 'object', additionalProperties: { type: 'number' }, default: {} },
    place: { type: 'array', prefixItems: [{ type: 'number', title: 'North' }, { type: 'number' }], default: [0, 0] },
    note: { anyOf: [{ type: 'string' }, { type: 'null' }], default: null },
    people: { default: [{ name: 'Ann', age: 30 }] },
    either: { type: ['string', 'number'], default: 1 },
  })
  await field(page, 'Tue').check()
  await button(page, 'Add to Rates').click()
  await button(page, 'People 1 Ann').click()
  await fill(page, { 'Name 1': 'EUR', 'Value 1': '0.9', North: '51.5', Note: 'Hi', Age: '31', Either: '"one"' })
  expect(await page.getByText('Written as JSON').count()).toBe(1)
  await inspect(page, 'setting-shapes')
  expect(await published()).toEqual({
    days: ['Tue'],
    rates: { EUR: 0.9 },
    place: [51.5, 0],
    note: 'Hi',
    people: [{ name: 'Ann', age: 31 }],
    either: 'one',
  })
})
