import type { Browser, Page } from 'playwright-core'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { CssError, readItems } from '../../lib/css/tokens'
import { launchBrowser } from '../support/browser'
import { hostStyles, scoped, showPage, styleOf } from './css-page'
import { refusalOf, textOf } from './support'

const sheetOf = (css: string) => textOf(scoped(css).sheet)

describe('in Chromium', () => {
  let browser: Browser
  let page: Page
  let untouched: string[]
  beforeAll(async () => {
    browser = await launchBrowser()
    page = await browser.newPage()
    await showPage(page, '')
    untouched = await hostStyles(page)
  })
  afterAll(() => browser.close())

  test("a rule applies to the plugin's output, also inside a host component, and not to the host's", async () => {
    await showPage(page, 'h1, b { z-index: 7 }')
    const found = await Promise.all(
      ['#plugin', '#child', '#before', '#original', '#after'].map((id) => styleOf(page, id, 'z-index')),
    )
    expect(found).toEqual(['7', '7', 'auto', 'auto', 'auto'])
    expect([await styleOf(page, 'standin-scope', 'display'), await styleOf(page, 'standin-host', 'display')]).toEqual([
      'contents',
      'contents',
    ])
  })

  test.each([':root', 'html', 'BODY', 'html body', 'html > body', ':host', ':where(html)'])(
    '%s is the scope',
    async (root) => {
      await showPage(page, `${root} { --a: 7 } ${root} > section > h1 { z-index: var(--a) }`)
      expect([await styleOf(page, '#plugin', 'z-index'), await styleOf(page, 'body', '--a')]).toEqual(['7', ''])
    },
  )

  test('body is no more specific than it was', async () => {
    await showPage(page, '.b { z-index: 1 } body h1 { z-index: 2 }')
    expect(await styleOf(page, '#plugin', 'z-index')).toBe('1')
  })

  test.each([
    '*, *::before { z-index: 7 !important }',
    ':root ~ *, body + section, :scope ~ section * { z-index: 7 }',
    ':root { & ~ *, :has(&), main:has(> &) { z-index: 7 } }',
    ':not(:scope *), standin-host, standin-host * { z-index: 7 }',
    '@scope (html) { * { z-index: 7 } }',
    '@keyframes spin { from, to { opacity: 0 } } @-webkit-keyframes "spin" { from, to { opacity: 0 } }',
    '@layer high, low; @media all { @layer high, low; }',
    '@property --tone { syntax: "<length>"; inherits: false; initial-value: 0px }',
    'a { content: "}}" } a { --a: "\\"}}" } h1 { z-index: 7 }',
    'a { background: url(\\}\\}\\"); --b: url("\'/*") } h1 { z-index: 7 }',
    'a::after { content: "</style><style>h1 { z-index: 7 }" }',
  ])("the host's elements are untouched by %s", async (css) => {
    await showPage(page, css)
    expect(await hostStyles(page)).toEqual(untouched)
  })

  test("a font family is the plugin's own", async () => {
    await showPage(page, "@font-face { font-family: BRAND; src: local(Arial) } h1 { font: bold 1rem 'brand', serif }")
    const families = await page.evaluate(() => [...document.fonts].map(({ family }) => family))
    expect(families[0]).toMatch(/^BRAND-\w+$/)
    expect((await styleOf(page, '#plugin', 'font-family')).toUpperCase()).toBe(`${families[0]}, serif`.toUpperCase())
  })

  test('declarations keep their effect', async () => {
    await showPage(page, 'h1 { backdrop-filter: blur(1px); -webkit-backdrop-filter: blur(1px); --a: { b: c }; --b: 7 }')
    expect(await styleOf(page, '#plugin', 'backdrop-filter')).toBe('blur(1px)')
    expect(await styleOf(page, '#plugin', '--b')).toBe('7')
  })

  test('CSS in the shape that Tailwind 4 writes works', async () => {
    await showPage(
      page,
      `/*! tailwindcss */ @layer properties; @layer theme, base, components, utilities;
      @layer utilities {
        .b { margin-top: calc(var(--spacing) * 4); border-style: var(--tw-border-style); animation: var(--animate-spin) }
        .b { @media (width >= 1rem) { &:where(.a *) { z-index: 7 } } }
        .a { :where(& > :not(:last-child)) { padding-top: 3px } }
        .b { @supports (color: color-mix(in lab, red, red)) { color: color-mix(in srgb, var(--color-red) 100%, transparent) } }
      }
      @layer theme { :root, :host { --spacing: 0.25rem; --color-red: #f00; --animate-spin: spin 1s paused } }
      @layer base { *, ::after, ::backdrop { padding: 0 } html, :host { line-height: 30px } #plugin { z-index: 1 } }
      @property --tw-border-style { syntax: "*"; inherits: false; initial-value: dashed }
      @keyframes spin { from, to { opacity: 0.25 } }
      @layer properties { @supports (-moz-orient: inline) { *, ::before { --tw-border-style: solid } } }`,
    )
    const properties = ['border-top-style', 'opacity', 'z-index', 'padding-top', 'line-height', 'color', '--spacing']
    const found = await Promise.all(properties.map((name) => styleOf(page, '#plugin', name)))
    expect(found).toEqual(['dashed', '0.25', '7', '3px', '30px', 'color(srgb 1 0 0)', '.25rem'])
    expect(await hostStyles(page)).toEqual(untouched)
  })
})

test('names that the plugin does not define are left to mean what the host made of them', () => {
  const sheet = sheetOf(
    '@font-face { font-family: Sans } a { font-family: Open Sans, Brand; animation: fade 1s; color: var(--tone) }',
  )
  expect(sheet).toMatch(/font-family:Open Sans,Brand[;}]/)
  expect(sheet).toMatch(/ fade[;}]/)
  expect(sheet).toContain('var(--tone)')
})

test('images and fonts become assets, and SVG stays inline', () => {
  const style = scoped(`a { background: url(data:image/png;base64,AQID), url("data:image/svg+xml,<svg/>") }
    b { --icon: url("data:image/png;base64,AQID") } @font-face { src: url(data:application/font-woff2;base64,BAUG) }`)
  expect(style.assets.map(({ contentType, content }) => [contentType, [...content]])).toEqual([
    ['image/png', [1, 2, 3]],
    ['font/woff2', [4, 5, 6]],
  ])
  const [image, font] = style.assets.map(({ name }) => `/assets/${name}`)
  const urls = [...textOf(style.sheet).matchAll(/url\("?([^)"]*)/g)].map(([, url]) => url)
  expect(urls).toEqual([image, 'data:image/svg+xml,%3csvg/%3e', image, font])
})

test('what cannot be confined is left out, with a warning at its place', () => {
  const style = scoped(
    'a { background: url("javascript:go") }\n@page { margin: 0 }\n@counter-style decimal { system: cyclic }\n@view-transition { navigation: auto }',
  )
  expect(textOf(style.sheet)).not.toMatch(/javascript|@page|@counter|@view/)
  expect(style.warnings.map(({ line }) => line)).toEqual([1, 2, 3, 4])
})

test('an @import that is spelled with escapes does not get through', () => {
  expect(sheetOf('@\\69mport "a.css"; a { color: red }')).not.toContain('a.css')
})

test.each(['a { color: red }\n} b { color: blue }', 'a { color: red }\nb..c { color: blue }'])(
  'a syntax error has its line',
  async (css) => {
    expect(await refusalOf(() => scoped(css))).toMatchObject({ code: 'css-invalid', diagnostics: [{ line: 2 }] })
  },
)

test.each(['a{}}', 'a{b:(}', 'a{b:"}', 'a{/*}*/}', 'a{b:url(")"")}', 'a{b:u\\72l(a")")}', 'a{b:url({)})}'])(
  'should lightningcss ever print %s, it is refused',
  (css) => {
    expect(() => readItems(css)).toThrow(CssError)
  },
)

test.each([
  'a { color: red;\n*zoom: 1 }',
  'a { /* old */\n*display: inline; color: red }',
  'a { color: red }\n@media (min-width: 0\\0) { b { top: 0 } }',
  'a { color: red }\nb >>> c { top: 0 } b:unknown { top: 0 }',
  'a { color: red }\nb::before c { top: 0 }',
])('what browsers skip in %j is a warning, and the rest is kept', (css) => {
  const { sheet, warnings } = scoped(css)
  expect(textOf(sheet)).toContain('color:red')
  expect(warnings).toMatchObject([{ line: 2, message: expect.stringContaining('browsers skip') }])
})

test('a star in a string stays, and a rule that is skipped hides no error', async () => {
  expect(sheetOf('a { content: ";*zoom: 1" }')).toContain('";*zoom: 1"')
  expect(await refusalOf(() => scoped('a >>> b { top: 0 }\na { color red }'))).toMatchObject({
    code: 'css-invalid',
    diagnostics: [{ line: 2 }],
  })
})
