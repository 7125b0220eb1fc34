/** Whatever text of a `<style>` the validator accepts is given to Chromium, as HTML and as CSS. */
import fc from 'fast-check'
import type { Browser, Page } from 'playwright-core'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { isStandinError } from '../../lib/common/errors.js'
import { LIST } from '../../lib/protocol/tree.js'
import { launchBrowser } from '../support/browser.js'
import { propertyRuns } from '../support/property.js'
import { check, h } from './wire.js'

let browser: Browser
let page: Page
beforeAll(async () => {
  browser = await launchBrowser()
  page = await browser.newPage()
})
afterAll(() => browser.close())

const piece = fc.constantFrom(
  ...[
    '"',
    "'",
    '\\',
    '\\"',
    '\\7d ',
    '\\\n',
    '\n',
    '\r',
    '\f',
    '\t',
    ' ',
    ';',
    ':',
    ',',
    '\0',
    'é',
    '/*',
    '*/',
    '/**/',
    '/',
    '*',
  ],
  ...[
    '{',
    '}',
    '(',
    ')',
    '[',
    ']',
    '{}',
    '"}"',
    '"a\\"\n"',
    'url(',
    'u\\72l(',
    'u/**/rl(',
    'u+1url(',
    '!important',
    '&',
  ],
  ...[
    '<!--',
    '-->',
    '</style>',
    '<form>',
    '\\<',
    '<script>',
    '@',
    '\\40 ',
    'html ',
    ':root',
    '.dark',
    ':global(',
    '--a',
  ],
  ...['@import "//evil.example/a";', '@\\69mport "//evil.example/a";', '@page{top:0}', '@layer host;', 'a{top:0}'],
  ...['@keyframes host{to{top:0}}', '@font-face{font-family:host}', 'font-family:host', '@counter-style host{}'],
  '@property --host{syntax:"*";inherits:false}',
)
const frame = fc.constantFrom(
  ...[
    '%',
    '%{top:0}',
    'a{%}',
    'a{--a:%}',
    'a{content:"%"}',
    "a{content:'%'}",
    'a{top:url(%)}',
    '/*%*/',
    ':global(%){a{top:0}}',
  ],
  ...[
    '@media %{a{top:0}}',
    '@layer a{%}',
    '@font-face{%;src:local(a)}',
    '@keyframes %{to{top:0}}',
    'body:not(%) a{top:0}',
  ],
)
const text = fc
  .tuple(frame, fc.array(piece, { maxLength: 5 }))
  .map(([around, inner]) => around.split('%').join(inner.join('')))
const tree = fc.tuple(text, text, fc.oneof(fc.constant(''), piece)).map(([one, other, media]) => {
  return [LIST, h('style', { media }, one), h('style', {}, other.length % 2 ? other : 'b{top:0}')]
})

/** Runs in the browser, and gives the sheets that reach beyond their scope. */
function escaping(sheets: { css: string; scope: string }[]) {
  function isContained(rule: CSSRule, suffix: string) {
    if (rule instanceof CSSFontFaceRule) return !/host"?$/.test(rule.style.getPropertyValue('font-family'))
    const names = rule.nameList ?? (rule.name ? [rule.name] : [])
    const kinds = /^CSS(Style|Media|Supports|Container|Layer\w+|Keyframes?|Property)Rule$|^CSSNestedDeclarations$/
    const inner = [...(rule.cssRules ?? [])]
    const isOwn = [...names].every((name) => name.endsWith(suffix))
    return kinds.test(rule.constructor.name) && isOwn && inner.every((each) => isContained(each, suffix))
  }
  return sheets.filter(({ css, scope }) => {
    document.body.innerHTML = `<style>${css} #end{}</style>`
    const rules = [...(document.body.firstChild as HTMLStyleElement).sheet.cssRules]
    const kinds = rules.map((rule) => rule.constructor.name).join()
    if (document.body.childNodes.length > 1 || /<[a-z/!]/i.test(css)) return true
    if (kinds !== 'CSSStyleRule,CSSScopeRule,CSSStyleRule') return true
    return ![...rules[1].cssRules].every((rule) => isContained(rule, `-${scope}`))
  })
}

test('all of it stays inside one <style> and one @scope rule, and defines no name of the page', async () => {
  let accepted = 0
  const property = fc.asyncProperty(fc.array(tree, { minLength: 200, maxLength: 200 }), async (trees) => {
    const sheets = trees.flatMap((each) => {
      try {
        return check(each).style
      } catch (error) {
        if (isStandinError(error, 'output-invalid')) return []
        throw error
      }
    })
    accepted += sheets.length
    expect(await page.evaluate(escaping, sheets)).toEqual([])
  })
  const runs = propertyRuns(40)

  await fc.assert(property, { ...runs, endOnFailure: true })

  expect(accepted).toBeGreaterThan(runs.numRuns * 20)
})
