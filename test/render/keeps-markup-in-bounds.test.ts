import { describe, expect, test } from 'vitest'
import { htmlOf, page, useRenderer } from '../support/render.js'

const { html, refusalOf, render } = useRenderer()

const inner = (source, tag = 'div') => `<${tag} dangerouslySetInnerHTML={{ __html: ${JSON.stringify(source)} }} />`

async function expectRefused(jsx, reason, rules = {}) {
  for (const hoist of [true, false]) {
    const error = await refusalOf(page(`<span>${jsx}</span>`), { hoist, rules })
    expect(error).toMatchObject({ code: 'output-invalid', message: expect.stringMatching(reason) })
  }
}

/** Each row is valid both as JSX and as HTML. */
describe.each([
  ['in JSX', (markup) => markup],
  ['in dangerouslySetInnerHTML', inner],
])('%s', (_where, wrap) => {
  test.each([
    ['<script>run()</script>', /only for JSON-LD/],
    ['<script type="application/ld+json" src="/a.js"></script>', /only for JSON-LD/],
    ['<script type="application/ld+json">run()</script>', /is not JSON/],
    ['<img src="/a.png" onerror="run()" />', /"onerror" is not allowed on <img>/],
    ['<a href="javascript:run()">a</a>', /href of <a> is a javascript: address/],
    ['<a href=" JaVa&#9;Script&#10;:run()">a</a>', /javascript: address/],
    ['<a href="&#1;javascript:run()">a</a>', /javascript: address/],
    ['<a href="data:text/html,a">a</a>', /data: address/],
    ['<a href="data:image/svg+xml,a">a</a>', /data: address/],
    ['<form action="vbscript:run()"></form>', /vbscript: address/],
    ['<button formaction="javascript:run()"></button>', /javascript: address/],
    ['<img srcset="/a.png 1x, javascript:run() 2x" />', /javascript: address/],
    ['<iframe srcDoc="a"></iframe>', /src of <iframe>/],
    ['<object data="/a"></object>', /<object> is not allowed/],
    ['<embed src="/a" />', /<embed> is not allowed/],
    ['<base href="/a" />', /<base> is not allowed/],
    ['<meta http-equiv="refresh" content="0" />', /only for microdata/],
    ['<meta itemProp="a" name="referrer" content="b" />', /only for microdata/],
    ['<link rel="stylesheet" href="/a.css" />', /`css`/],
    ['<template></template>', /<template> is not allowed/],
    ['<svg><script>run()</script></svg>', /<script> is (not allowed in <svg>|allowed only)/],
    ['<svg onload="run()"></svg>', /"onload" is not allowed/],
    ['<svg><a xlink:href="javascript:run()"></a></svg>', /javascript: address/],
    ['<svg><use href="/a.svg#b"></use></svg>', /#fragment/],
    ['<svg><a><set attributeName="href" to="javascript:run()"></set></a></svg>', /cannot be animated/],
    ['<math><annotation-xml></annotation-xml></math>', /not allowed in <math>/],
    ['<standin-island></standin-island>', /<standin-island> is not allowed/],
    ['<div data-standin-scope="a"></div>', /"data-standin-scope" is not allowed/],
    ['<div id="__next_f"></div>', /relies on/],
    ['<div id="S:0"></div>', /relies on/],
    ['<form name="cookie"></form>', /property of the document/],
    ['<img name="body" />', /name of <img> is not allowed/],
    ['<form><input name="parentNode" /></form>', /relies on/],
    ['<input name="$ACTION_ID_1" />', /relies on/],
    ['<input form="checkout" />', /inside its <form>/],
    ['<a ping="/a"></a>', /"ping" is not allowed/],
    ['<b is="a-b"></b>', /"is" is not allowed/],
    ['<b nonce="a"></b>', /"nonce" is not allowed/],
    ['<li>a</li>', /needs a list/],
  ])('%s is refused', (markup, reason) => expectRefused(wrap(markup), reason))

  test.each([
    '<a href="mailto:a@shop.example">a</a><a href="tel:+1">b</a><a href="?a=b:c">c</a><a href="https://shop.example">d</a>',
    '<img src="data:image/png;base64,AAAA" alt="&lt;a&gt;"/>',
    '<form name="contact" id="next"><input name="action"/></form>',
    '<dl><div><dt>a</dt><dd><ul><li>b<ol><li>c</li></ol></li></ul></dd></div></dl>',
    '<svg viewBox="0 0 1 1"><title>a</title><linearGradient id="b"></linearGradient></svg>',
    '<noscript><p>a</p></noscript><ruby>a<rt>b</rt></ruby>',
  ])('%s is kept', async (markup) => {
    expect(await html(page(`<div>${wrap(markup)}</div>`))).toContain(markup)
  })
})

test.each([
  ['<p><b><div /></b></p>', /<div> cannot be inside <p>/],
  ['<form><div><form /></div></form>', /<form> cannot be inside <form>/],
  ['<a><b><a /></b></a>', /<a> cannot be inside <a>/],
  ['<button><button /></button>', /<button> cannot be inside <button>/],
  ['<h1><h2 /></h1>', /<h2> is not allowed in <h1>/],
  ['<ul><li><div><li /></div></li></ul>', /needs a list/],
  ['<td />', /directly inside <tr>/],
  ['<table><div /></table>', /<div> is not allowed in <table>/],
  ['<table><tbody>{0}</tbody></table>', /text "0" cannot be directly inside <tbody>/],
  ['<select><div /></select>', /not allowed in <select>/],
  ['<svg><p /></svg>', /not allowed in <svg>/],
  ['<body />', /return only the content/],
  [inner('<div>a</div>', 'p'), /<div> cannot be inside <p>/],
])('%s is refused, because a parser would move it', (jsx, reason) => expectRefused(jsx, reason))

test('a table without a tbody is kept', async () => {
  expect(await html(page('<table><tr><td>a</td></tr></table>'))).toBe('<table><tr><td>a</td></tr></table>')
})

test('what the host has open around the plugin counts', async () => {
  await expectRefused('<div />', /cannot be inside <p>/, { within: ['p'] })
  await expectRefused('<form />', /cannot be inside <form>/, { within: ['form'] })
  await expectRefused('<button formAction="https://elsewhere.example" />', /host's form/, { within: ['form'] })
  await expectRefused('<input name="submit" />', /relies on/, { within: ['form'] })
  expect(await html(page('<li>a</li>'), { rules: { within: ['ul'] } })).toBe('<li>a</li>')
})

test('one template is checked again in each kind of place', async () => {
  const source = page('<div><Box /><p><Box /></p></div>', 'const Box = () => <div />')

  expect((await refusalOf(source)).message).toMatch(/<div> cannot be inside <p>/)
})

test('inner HTML cannot close the elements around it, leave one open or forge a comment of React', async () => {
  const shown = await html(page(inner('</div></main><!--/$--><b style="top: 0">a<p>b<img src=a alt="x')))

  expect(shown).toBe('<div><b style="top: 0">a<p>b</p></b></div>')
})

test('text stays text', async () => {
  const input = { data: { text: '"><script>run()</script>' } }
  const escaped = '&quot;&gt;&lt;script&gt;run()&lt;/script&gt;'

  const shown = await html(page('<div><p title={data.text} style={{ [data.text]: 0 }}>{data.text}</p></div>'), {
    input,
  })

  expect(shown).toBe(`<div><p title="${escaped}" style="${escaped}:0">${escaped}</p></div>`)
})

test.each(['dangerouslySetInnerHTML={{ __html: JSON.stringify(data) }}', 'children={JSON.stringify(data)}'])(
  'JSON-LD by %s cannot end its script',
  async (prop) => {
    const data = { name: '</script><!-- & "' }

    const shown = await html(page(`<script type="application/ld+json" ${prop} />`), { input: { data } })

    const [, json] = shown.match(/^<script type="application\/ld\+json">([^<]*)<\/script>$/)
    expect(JSON.parse(json)).toEqual(data)
  },
)

test('a guest that forges its tree gets no further', async () => {
  const forged = JSON.stringify({ root: ['script', {}, 'run()'], warnings: [] })
  const top = `Object.defineProperty(Object.prototype, 'toJSON', { value() { return 'root' in this ? ${forged} : this } })`

  expect((await refusalOf(page('<p />', top))).message).toMatch(/only for JSON-LD/)
})

test.each([
  '<div><b variant="primary" id="a" /></div>',
  '<div><b variant={String(data.kind)} id="a" /></div>',
  '<div><b {...{ variant: "primary" }} id="a" /></div>',
  '<div variant="primary"><b id="a" /></div>',
  inner('<b variant="primary" id="a"></b>'),
])('the unknown attribute of %s is dropped, with a warning on each render', async (jsx) => {
  for (const { nodes, warnings } of [await render(page(jsx)), await render(page(jsx))]) {
    expect(htmlOf(nodes)).toBe('<div><b id="a"></b></div>')
    expect(warnings).toMatchObject([{ message: expect.stringContaining('"variant"') }])
  }
})

test('in a page, a list item needs no list unless another is open', async () => {
  expect(await html(page('<div><li>a</li></div>'), { rules: { isPage: true } })).toBe('<div><li>a</li></div>')
  await expectRefused('<li><div><li /></div></li>', /needs a list/, { isPage: true })
  await expectRefused('<li />', /needs a list/, { isPage: true, within: ['li'] })
})

test.each(['<><title>A</title><p /></>', '<p><title>A</title><title>B</title></p>'])(
  "the title in %s becomes the page's",
  async (jsx) => {
    const { nodes, meta } = await render(page(jsx))
    expect([htmlOf(nodes), meta]).toEqual(['<p></p>', { title: 'A' }])
  },
)

test("a title in SVG is not the page's, and one in inner HTML is refused", async () => {
  expect((await render(page('<svg><title>A</title></svg>'))).meta).toBeNull()
  await expectRefused(inner('<title>a</title>'), /`meta`/)
})

test('a field may be named style, except in a form whose style React or the host may set', async () => {
  const field = '<input name="style" />'
  for (const hoist of [true, false]) {
    const error = await refusalOf(page(`<form style={{ '--gap': 1 }}><p>${field}</p></form>`), { hoist })
    expect(error).toMatchObject({ code: 'output-invalid', message: expect.stringMatching(/hides the style/) })
  }
  await expectRefused(field, /hides the style/, { within: ['form'] })
  expect(await html(page(`<form className="wide">${field}</form>`))).toContain('name="style"')
})
