import type { Browser, Page } from 'playwright-core'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { scopeCss } from '../../lib/compiler/css/scope.js'
import { styleOf } from '../compiler/css-page.js'
import { textOf } from '../compiler/support.js'
import { launchBrowser } from '../support/browser.js'

let browser: Browser
let page: Page
beforeAll(async () => {
  browser = await launchBrowser()
  page = await browser.newPage()
})
afterAll(() => browser.close())

const HOST_CSS = `@layer base {
  * { box-sizing: border-box; margin: 0; border: 0 solid }
  body { color: maroon; font: 20px / 2 monospace; text-align: right }
  h1 { font-family: Georgia, serif }
  img, svg { display: block; max-width: 10px; height: auto; border-radius: 4px }
  ::placeholder { color: red }
}
.grid { display: grid; grid-template-columns: 1fr 1fr; gap: 9px; padding: 0 }
#app main .note { margin-left: 1px; color: red }
:root { --corner: 99px }
.button { padding: 11px; background: green }
p::before { content: "host"; color: red }`

async function show(css: string, html: string, { isolated = false, root = '' } = {}) {
  const { sheet, scope } = scopeCss(css, '/assets/', { isolated })
  const output = html.replaceAll('<standin-host', `<standin-host data-scope="${scope}"`)
  await page.setContent(`<!doctype html><html ${root}><style>${HOST_CSS}</style><style>${textOf(sheet)}</style>
<div id="app"><main><standin-scope data-scope="${scope}">${output}</standin-scope><h1 id="host">Host</h1></main></div>`)
}

const stylesOf = (selector: string, ...names: string[]) =>
  Promise.all(names.map((name) => styleOf(page, selector, name)))

/** Every computed style of every element that `selector` finds. */
const allStyles = (selector: string) =>
  page.$$eval(selector, (elements) =>
    elements.flatMap((element) =>
      ['', '::before', '::placeholder'].map((pseudo) => {
        const style = getComputedStyle(element, pseudo)
        return Object.fromEntries(
          [...style].map((name) => [name, style.getPropertyValue(name)]).filter(([, value]) => value),
        )
      }),
    ),
  )

describe.each([
  ['outside all layers', (css: string) => css],
  ['in a layer', (css: string) => `@layer utilities { ${css} }`],
  ['in layers inside a condition', (css: string) => `@media all { @layer a { @layer { ${css} } } }`],
])('a rule %s', (_name, place) => {
  test("beats the host's, however specific that is", async () => {
    await show(place('p { margin-inline: 5px; color: teal; &::before { content: "mine" } }'), '<p class="note">A</p>')
    expect(await stylesOf('p', 'margin-left', 'color')).toEqual(['5px', 'rgb(0, 128, 128)'])
    expect(await page.$eval('p', (p) => getComputedStyle(p, '::before').content)).toBe('"mine"')
  })

  test('wins also when it is nested without the weight of its parent', async () => {
    await show(place('div { :where(& > *) { @media all { margin-left: 6px } } }'), '<div><p class="note">A</p></div>')
    expect(await styleOf(page, 'p', 'margin-left')).toBe('6px')
  })

  test("that makes a class a grid does not get the host's columns for that class", async () => {
    await show(
      place('.grid { display: grid } .pad { padding: 24px }'),
      '<div class="grid pad"><h2>A</h2><p>B</p></div>',
    )
    const [heading, text] = [await page.locator('h2').boundingBox(), await page.locator('p').boundingBox()]
    expect([text.x, text.y]).toEqual([heading.x, heading.y + heading.height])
    expect(await styleOf(page, '.grid', 'padding-top')).toBe('24px')
  })

  test("leaves what it does not set to the host's classes", async () => {
    await show(place('.button { background: blue }'), '<a class="button">A</a><ul class="grid"></ul>')
    expect(await stylesOf('a', 'padding-top', 'background-color')).toEqual(['11px', 'rgb(0, 0, 255)'])
    expect(await styleOf(page, 'ul', 'row-gap')).toBe('9px')
  })
})

const OWN_CSS = `@layer one, two;
@layer two { p { order: 2; z-index: 2 !important } }
@layer one { #text { order: 1; z-index: 1 !important; top: 1px } ul { & + & { left: 3px } } }
p { top: 4px; z-index: 3 !important } ul + ul { left: 5px }
.a { .b { right: 1px } right: 2px; @media screen { bottom: 1px } bottom: 2px } .a .b.b { right: 3px }
@layer one { :root { --edge: 3px } } a { border-radius: var(--corner, 2px); margin: var(--edge, 1px) }
* { --font: sans-serif } html { font-family: var(--font) }`

const OWN_HTML = `<div id="own" class="grid a" style="width: 500px"><h1 lang="fr">Title</h1><p id="text" class="note b">Text</p><ul></ul><ul><li>A</ul>
<a class="button" href="#">Go</a><input placeholder="Name"><b hidden>No</b><ol type="a"><li>One</ol>
<img width="40" height="20" src="data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 1 1'/%3E">
<svg width="24" height="24" fill="red" stroke-width="3"><circle r="5" opacity="0.5" transform="translate(2)"/></svg></div>`

test('an isolated plugin looks as on a page of its own, and its rules keep their order', async () => {
  await page.setContent(`<!doctype html><html lang="de"><style>${OWN_CSS}</style>${OWN_HTML}`)
  const alone = await allStyles('#own, #own *')
  await show(OWN_CSS, OWN_HTML, { isolated: true, root: 'lang="de"' })
  expect(await allStyles('#own, #own *')).toEqual(alone)
})

test('an isolated plugin inherits the state of a page behind a dialog', async () => {
  await show('', '<p id="own">Own</p>', { isolated: true, root: 'inert style="pointer-events: none"' })
  const state = ['interactivity', 'pointer-events']
  expect(await stylesOf('#own', ...state)).toEqual(await stylesOf('#host', ...state))
})

test('isolation leaves the original and the page around the plugin as they are', async () => {
  const html =
    '<section><standin-host><div class="grid"><h1>Title</h1><a class="button">Go</a></div></standin-host></section>'
  await show('', html)
  const before = await allStyles('#host, standin-host *')
  await show('', html, { isolated: true })
  expect(await allStyles('#host, standin-host *')).toEqual(before)
})

test.each([
  [':root[data-theme=dark] p', 'data-theme="dark"', true],
  [':root[data-theme=dark] p', '', false],
  ['html.dark body p', 'class="dark"', true],
  [':root:not(.dark) p', 'class="dark"', false],
  ['.dark p', 'class="dark"', true],
  [':where([data-ui-color-scheme=light]) p', '', true],
  [':where([data-ui-color-scheme=light]) p', 'data-ui-color-scheme="dark"', false],
  ['[data-ui-color-scheme] p', '', true],
  ['main p', '', false],
])('%s under <html %s> applies: %s', async (selector, root, applies) => {
  await show(`${selector} { z-index: 7 }`, '<p>A</p>', { root })
  expect(await styleOf(page, 'p', 'z-index')).toBe(applies ? '7' : 'auto')
})
