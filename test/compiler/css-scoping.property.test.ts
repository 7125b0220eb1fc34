import fc from 'fast-check'
import type { Browser, Page } from 'playwright-core'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { isStandinError } from '../../lib/common/errors'
import { launchBrowser } from '../support/browser'
import { propertyRuns } from '../support/property'
import { hostStyles, scoped, showPage, styleOf } from './css-page'
import { textOf } from './support'

let browser: Browser
let page: Page
beforeAll(async () => {
  browser = await launchBrowser()
  page = await browser.newPage()
})
afterAll(() => browser.close())

const compound = fc.constantFrom(
  ...'* html body :root :scope & main section h1 .a .b standin-host standin-scope'.split(' '),
)
const { rules } = fc.letrec<{ selector: string; rule: string; rules: string }>((tie) => ({
  selector: fc.oneof(
    { maxDepth: 3 },
    compound,
    fc
      .tuple(tie('selector'), fc.constantFrom(' ', ' > ', ' + ', ' ~ ', ', '), tie('selector'))
      .map((parts) => parts.join('')),
    fc.tuple(fc.constantFrom('is', 'where', 'not', 'has'), compound).map(([name, inner]) => `:${name}(${inner})`),
  ),
  rule: fc.oneof(
    { maxDepth: 3 },
    tie('selector').map((selector) => `${selector} { z-index: 7 !important }`),
    fc.tuple(tie('selector'), tie('rules')).map(([selector, inner]) => `${selector} { z-index: 7; ${inner} }`),
    fc
      .tuple(
        fc.constantFrom('@media all', '@layer high', '@layer', '@supports (top: 0)', '@scope (main)'),
        tie('rules'),
      )
      .map(([head, inner]) => `${head} { ${inner} }`),
  ),
  rules: fc.array(tie('rule'), { minLength: 1, maxLength: 3 }).map((all) => all.join('\n')),
}))

test("no selector, however nested, styles the host's elements", async () => {
  await showPage(page, '')
  const untouched = await hostStyles(page)
  await fc.assert(
    fc.asyncProperty(rules, async (css) => {
      await showPage(page, `${css} #plugin { order: 3 }`)
      expect(await hostStyles(page)).toEqual(untouched)
      expect(await styleOf(page, '#plugin', 'order')).toBe('3')
    }),
    propertyRuns(60),
  )
})

const piece = fc.constantFrom(
  ...[
    '"',
    "'",
    '\\',
    '\\7d ',
    '\\\n',
    '\n',
    '\f',
    ' ',
    ';',
    ':',
    ',',
    'a',
    '1',
    'é',
    '\0',
    '/*',
    '*/',
    '/',
    '*',
    '<!--',
    '</style>',
  ],
  ...['{', '}', '(', ')', '[', ']', '{}', '"}"', 'url(', 'u\\72l(', 'var(--a,', '@a', '#', '@layer a', '@keyframes a'],
)
const frame = fc.constantFrom(
  ...[
    '%',
    'a{*b:%}',
    'a>>>b{top:0}@media (%){a{top:0}}',
    'a{--a:%}',
    'a{b:%}',
    'a{content:"%"}',
    'a{top:url(%)}',
    'a{background:url("%")}',
    '[a="%"]{top:0}',
    '.a%{top:0}',
  ],
  ...[
    '@supports (%){a{top:0}}',
    '@media %{a{top:0}}',
    '@font-face{font-family:%}',
    '@keyframes "%"{to{top:0}}',
    'a:b(%){top:0}',
  ],
)

test('whatever text is accepted, a browser finds all of it inside the one @scope rule', async () => {
  const junk = fc
    .tuple(frame, fc.array(piece, { maxLength: 5 }))
    .map(([around, inner]) => around.replace('%', inner.join('')))
  await fc.assert(
    fc.asyncProperty(fc.array(junk, { minLength: 40, maxLength: 40 }), async (sources) => {
      const sheets = sources.flatMap((css) => {
        try {
          return textOf(scoped(`${css} h1 { top: 0 }`).sheet)
        } catch (error) {
          if (isStandinError(error, 'css-invalid')) return []
          throw error
        }
      })
      const escaped = await page.evaluate(
        (texts) =>
          texts.filter((text) => {
            const sheet = new CSSStyleSheet()
            sheet.replaceSync(`${text} #end {}`)
            const kinds = [...sheet.cssRules].map((rule) => rule.constructor.name)
            return text.includes('</') || kinds.join() !== 'CSSStyleRule,CSSScopeRule,CSSStyleRule'
          }),
        sheets,
      )
      expect(escaped).toEqual([])
    }),
    propertyRuns(50),
  )
})
