import fc from 'fast-check'
import { parseFragment, serialize } from 'parse5'
import { expect, test } from 'vitest'
import { richTextFault, richTextWords, tidyRichText } from '../../lib/protocol/rich-text.js'
import { propertyRuns } from '../support/property.js'

const TAGS = ['p', 'h2', 'h3', 'ul', 'ol', 'li', 'strong', 'b', 'em', 'i', 'a'].flatMap((tag) => [
  `<${tag}>`,
  `</${tag}>`,
])
const LINKS = [
  '/a?b=1&amp;c',
  'https://a.example',
  'javascript:x',
  '&#106;avascript:x',
  ' javascript:x',
  '//a.example',
  '/\\a',
  '/&quot; onclick=x',
]
const OTHERS = [
  '<br>',
  '<script>',
  '<img src=x onerror=x>',
  '<p onclick=x>',
  '<',
  '>',
  '"',
  '&',
  '&lt;',
  '<!--',
  ' ',
  '\n',
  'word',
]
const pieces = fc.constantFrom(...TAGS, ...LINKS.map((href) => `<a href="${href}">`), ...OTHERS)
const source = fc.array(pieces, { maxLength: 14 }).map((all) => all.join(''))

function expectHarmless(node) {
  if (node.nodeName !== '#document-fragment')
    expect(node.nodeName).toMatch(/^(#text|p|h2|h3|ul|ol|li|strong|b|em|i|a|br)$/)
  for (const { name, value } of node.attrs ?? []) expect(`${name}=${value}`).toMatch(/^href=(\/a\?|https:\/\/a)/)
  node.childNodes?.forEach(expectHarmless)
}

test('what passes the check is harmless to an HTML parser, and anything can be tidied so that it passes', () => {
  fc.assert(
    fc.property(source, (given) => {
      if (!richTextFault(given)) expectHarmless(parseFragment(given))
      const tidy = tidyRichText(given)
      expect(richTextFault(tidy)).toBeUndefined()
      expect([tidyRichText(tidy), richTextWords(tidy)]).toEqual([tidy, richTextWords(given)])
      // A parser that had to mend the nesting would write something else.
      expect(serialize(parseFragment(tidy))).toBe(tidy.replaceAll('&quot;', '"'))
    }),
    propertyRuns(2000),
  )
})

test.each([
  ['Plain & simple', '<p>Plain &amp; simple</p>'],
  [
    '<p><ul><li>a<ul><li><b>b</li></ul></li></ul></p>c',
    '<ul><li>a</li><li><strong>b</strong></li></ul><p><strong>c</strong></p>',
  ],
  ['<h2>a<br/>b</h2>\n<p><br></p><a href="javascript:x">c</a>', '<h2>a<br>b</h2><p>c</p>'],
])('%s is tidied', (given, tidy) => {
  expect(tidyRichText(given)).toBe(tidy)
})
