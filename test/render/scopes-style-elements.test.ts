import { expect, test } from 'vitest'
import { HEAD, ISLAND, LIST } from '../../lib/protocol/tree.js'
import { htmlOf, page, useRenderer } from '../support/render.js'
import { check, errorOf, h } from './wire.js'

const { render } = useRenderer()

const OWN = { scope: '0123456789', names: { keyframes: ['fade'], families: [], properties: [] }, inBrowser: true }
const FONT = 'https://fonts.example/css2?family=Inter:wght@400;700'
const island = (child) => [ISLAND, 'Widget', {}, child, 'p00000000-']

test('the text of a <style> goes into one scoped sheet, once, and an empty element keeps its place', async () => {
  const top = 'const Tint = ({ color }) => <><style>{".a{color:" + color + "}"}</style><b className="a" /></>'
  const { nodes, style } = await render(page('<p><Tint color="teal" /><Tint color="teal" /></p>', top))
  expect(htmlOf(nodes)).toBe(`<p>${'<style></style><b class="a"></b>'.repeat(2)}</p>`)
  expect(style.css.match(/color:teal/g)).toHaveLength(1)
  expect(style.css).toContain(`@scope (standin-scope[data-scope="${style.scope}"])`)
})

test.each([
  ['an <svg>', h('svg', {}, h('style', {}, '.a{fill:red}'))],
  ['a table', h('table', {}, h('tbody', {}, h('style', { 'data-emotion': 'css a' }, '.a{fill:red}'), h('tr')))],
  ['dangerouslySetInnerHTML', h('div', { dangerouslySetInnerHTML: '<svg><style>.a{fill:red}</style></svg>' })],
  ['next/head', [HEAD, h('style', { dangerouslySetInnerHTML: '.a { fill : red }' })]],
])('a <style> in %s is taken too', (_place, tree) => {
  const { nodes, style } = check(tree)
  expect(htmlOf(nodes)).not.toContain('fill')
  expect(style.css).toContain('{fill:red}')
})

test("in an island it stays in place for React, except for Emotion's, which the browser does not render", () => {
  const tree = island([
    LIST,
    h('style', { 'data-emotion': 'css a' }, '.a{top:0}'),
    h('style', {}, '.b{left:0}'),
    h('b'),
  ])
  const { nodes, style } = check(tree, { rules: { islands: ['Widget'], scripts: true, style: OWN } })
  expect(nodes[0].html).toMatch(/^<style>@scope [^<]*left:0[^<]*<\/style><b><\/b>$/)
  expect([style.scope, style.css]).toEqual([OWN.scope, expect.stringContaining('top:0')])
})

test('names are shared by all elements and by `css`, and keep their spelling only where a script may read them', () => {
  const tree = [LIST, h('style', {}, 'a{animation:spin 1s, fade 1s}'), h('style', {}, '@keyframes spin{to{top:0}}')]
  const cssWith = (scripts) => check(tree, { rules: { style: OWN, scripts } }).style.css
  expect(cssWith(false)).toMatch(/animation:spin-0123456789 1s,fade-0123456789 1s.*@keyframes spin-0123456789\{/)
  expect(cssWith(true)).toMatch(/animation:spin 1s,fade-0123456789 1s.*@keyframes spin\{/)
})

test('`media` and <noscript> become conditions', () => {
  const { style } = check(h('noscript', {}, h('style', { media: 'print' }, 'a{top:0}')))
  expect(style.css).toContain('@media (scripting:none){@media print{a')
})

test("styled-jsx's attributes and :global() are understood, with a warning that the component is no scope", () => {
  const { style, warnings } = check(h('style', { jsx: true }, 'p :global(.a:not(b)) { top: 0 }'))
  expect(style.css).toContain('p .a:not(b)')
  expect(warnings).toMatchObject([{ message: expect.stringContaining('all of the plugin') }])
})

test('what `css` may not do, a <style> may not do', () => {
  const css = '@page{margin:0} a{background:url(javascript:go);top:attr(value px)} [value^=a]{top:0}'
  const { style, warnings } = check(h('style', {}, css))
  expect(style.css).not.toMatch(/@page|javascript|attr\(/)
  expect(style.css).toContain('[value^=a]:where(:not([data-standin-kept]))')
  expect(warnings).toMatchObject([{ message: expect.stringContaining('@page') }])
})

test.each([
  [
    'a <link>',
    [
      LIST,
      h('link', { rel: 'preconnect', href: 'https://files.example' }),
      h('link', { rel: 'stylesheet', href: FONT }),
    ],
  ],
  ['an @import', h('style', {}, `a{top:0} @import url('${FONT}');`)],
  ['pasted HTML', h('div', { dangerouslySetInnerHTML: `<link href="${FONT}" rel="stylesheet">` })],
])('a font by %s needs the capability for its host', (_kind, tree) => {
  const { nodes, style } = check(tree, { rules: { fonts: ['font:fonts.example'] } })
  expect(style.css.startsWith(`@import "${FONT}";`)).toBe(true)
  expect(htmlOf(nodes)).not.toContain('example')
  expect(errorOf(tree, { rules: { fonts: ['font:example'] } }).message).toContain('capability "font:fonts.example"')
})

test.each([
  [h('style', {}, 'a{top:0}} b{top:0}'), /do not pair up/],
  [h('style', {}, '@import "theme.css";'), /standin pack/],
  [h('link', { rel: 'stylesheet', href: 'data:text/css,a{top:0}' }), /not on a host of web fonts/],
  [h('style', {}, 'a{'.repeat(5000)), /nested more than/],
  [h('style', {}, 'a{top:0}'.repeat(70_000)), /a quarter of the output/],
  [h('style', {}, `${'a,'.repeat(5000)}a{${'top:0;b{top:0}'.repeat(5000)}}`), /too many selectors/],
])('bad CSS is refused with a reason (%#)', (tree, reason) => {
  expect(errorOf(tree).message).toMatch(reason)
})

test('where no element can stand around the output, a <style> is refused', () => {
  const row = h('tr', {}, h('td', {}, h('style', {}, 'a{top:0}')))
  expect(errorOf(row, { rules: { within: ['table', 'tbody'] } }).message).toContain('directly inside <tbody>')
})
