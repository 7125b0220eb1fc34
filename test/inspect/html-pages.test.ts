import fc from 'fast-check'
import { expect, test } from 'vitest'
import { isStandinError } from '../../lib/common/errors.js'
import { guestJob } from '../../lib/inspect/inspector.js'
import { renderRules, sampleInput } from '../../lib/inspect/samples.js'
import { propertyRuns } from '../support/property.js'
import { htmlOf } from '../support/render.js'
import { sandbox } from '../support/sandbox.js'
import { site } from './site.js'
import { inspect, uploadOf } from './support.js'

const BROWSER = '<meta name="standin:capabilities" content="browser">'

async function show(source, filename = 'page.html') {
  const inspected = await inspect(source, { filename })
  const point = site.points.find(({ id }) => id in inspected.manifest.points)
  const { outcome } = await sandbox.call({
    ...guestJob(uploadOf(source), inspected.program),
    point: point.id,
    operation: 'render',
    input: sampleInput(point, {}),
    rules: renderRules(point, site, inspected.manifest),
  })
  const css = inspected.assets.find(({ name }) => name.endsWith('.css'))?.content
  return { ...inspected, meta: outcome.meta, html: htmlOf(outcome.nodes), css: css && Buffer.from(css).toString() }
}

const refusalOf = (source) =>
  show(source).then(
    ({ html }) => expect.fail(`It was accepted: ${html}`),
    (error) => error,
  )

test.each([
  ['hello.html', 'hello'],
  ['Sign-in (final) 2.HTM', 'Sign-in final 2'],
  ['café.html', 'cafe'],
])('without metadata, %s is named %s and can stand at every page', async (filename, name) => {
  const { manifest, html } = await show('<h1>Hello</h1>', filename)

  expect(manifest).toMatchObject({ name, capabilities: [], style: null })
  expect(Object.keys(manifest.points)).toEqual(['login', 'account', 'product'])
  expect(html).toBe('<div><h1>Hello</h1></div>')
})

test('metadata names the plugin and its points, and the head is that of the page', async () => {
  const { manifest, meta, css, html, warnings } = await show(`<!DOCTYPE html>
<html lang="de"><head>
  <meta charset="utf-8"><meta http-equiv="X-UA-Compatible" content="IE=edge">
  <meta name="standin:name" content="mine"><meta name="standin:points" content="Account, product">
  <title> Mein
    Konto &amp; mehr</title><meta name="description" content="Alles">
  <style><!-- body.dark > p, .body, tbody { color: red } --></style>
  <style media="print">p { color: blue</style>
</head><body class="dark"><p>Hallo`)

  expect(manifest).toMatchObject({ name: 'mine', points: { account: {}, product: {} } })
  expect(manifest.anyPage).toBeUndefined()
  expect(meta).toEqual({ title: { absolute: 'Mein Konto & mehr' }, description: 'Alles' })
  expect(html).toContain('<page-body lang="de" class="dark"><p>Hallo</p></page-body>')
  expect(css).toMatch(/page-body\.dark ?> ?p.*\.body.*[ ,]tbody.*@media print/s)
  expect(warnings).toEqual([])
})

test('a page asks for the hosts of its fonts, and Tailwind needs no script', async () => {
  const { manifest, css, warnings } = await show(`<!doctype html>
<link rel="preconnect" href="https://fonts.gstatic.com" crossorigin>
<link href="https://fonts.googleapis.com/css2?family=Inter" rel="stylesheet">
<script src="https://cdn.example/npm/@tailwindcss/browser@4"></script>
<style>@import url(https://fonts.bunny.net/css?family=lora);</style>
<div class="underline"><standin-original></standin-original>`)

  expect(manifest.capabilities).toEqual(['font:fonts.googleapis.com', 'font:fonts.bunny.net'])
  expect(css).toMatch(/fonts\.bunny\.net.*all:revert/s)
  expect(css).toContain('text-decoration-line:underline')
  expect(warnings).toEqual([])
})

test('a style sheet from elsewhere is warned of, and isolation does not undo it', async () => {
  const { css, warnings } = await show(
    '<!doctype html>\n<link rel=stylesheet href="https://cdn.example/kit.css"><standin-original>',
  )

  expect(css).not.toContain('all:revert')
  expect(warnings).toMatchObject([{ line: 2, message: expect.stringContaining('the whole site') }])
})

test.each([
  ['<P ALIGN=center>a<p>b<b><i>c</b>d</i>', '<p align="center">a</p><p>b<b><i>c</i></b><i>d</i></p>'],
  ['<table><tr><td>a<td>b</table></div>', '<table><tbody><tr><td>a</td><td>b</td></tr></tbody></table>'],
  ['<input required disabled="false" value="">', '<input required="" disabled="" value=""/>'],
  ['<select><option>a<option selected>b</select>', '<select><option>a</option><option selected="">b</option></select>'],
  ['<textarea>\n<b>{a}</textarea><pre>\n\n a</pre>', '<textarea>&lt;b&gt;{a}</textarea><pre>\n\n a</pre>'],
  ['<b style="COLOR: red;;background:url(a;b) ; --x:1">a</b>', '<b style="color:red;background:url(a;b);--x:1">a</b>'],
  ['<a href="javascript:void(0);">a</a><!-- b --><o:p>c</o:p>', '<a href="#!">a</a><span>c</span>'],
  [
    '<svg viewbox="0 0 1 1" xml:space="preserve"><sodipodi:view/><use xlink:href="#a" stroke-width=2 /></svg>',
    '<svg viewBox="0 0 1 1"><use xlink:href="#a" stroke-width="2"></use></svg>',
  ],
  ['a <standin-original /> b', 'a <div id="original"></div> b'],
])('%s is shown as a browser reads it', async (source, html) => {
  expect((await show(source)).html).toBe(`<div>${html}</div>`)
})

test.each(['<form action="signIn">', '<form method=post><input type=hidden name="$standin-action" value="signIn">'])(
  '%s posts to the host action, at the pages that have it',
  async (form) => {
    const { manifest, html, warnings } = await show(`${form}<input name="email"></form>`)

    expect(Object.keys(manifest.points)).toEqual(['login'])
    expect(html).toBe(
      '<div><form method="post"><input type="hidden" name="$standin-action" value="signIn"/><input name="email"/></form></div>',
    )
    expect(warnings).toEqual([])
  },
)

test('the one line that a refusal gives mends every missing capability', async () => {
  const source = '<p>\n<button\n onclick="go()">a</button>\n<iframe src="https://video.example.com/1"></iframe>'
  const { diagnostics } = await refusalOf(source)
  expect(diagnostics).toMatchObject([
    { line: 3, column: 2 },
    { line: 4, column: 1 },
  ])

  const { manifest, html } = await show(/<meta .*>/.exec(diagnostics[0].message)[0] + source)
  expect(manifest.capabilities).toEqual(['browser', 'frame:video.example.com'])
  expect(html).toMatch(/<script type="text\/plain".*<button data-handlers="1">.*<iframe src=/s)
})

test.each([
  ['<p>\n\n  <embed src="/a">', 3, 3, '<embed>'],
  ['<p>a</p>\n<a href="ftp://a">a</a>', 2, 1, 'ftp:'],
  ['\n<meta name="standin:points" content="logn">', 2, 1, 'Did you mean "login"?'],
  ['\n\n<meta name="standin:point" content="login">', 3, 1, 'Did you mean "points"?'],
  ['\n<link rel="stylesheet" href="css/style.css">', 2, 1, 'standin push'],
  ['\n<meta http-equiv="refresh" content="0;url=/a">', 2, 1, '<meta>'],
  ['<p>\n<style>\np { color: red }\n  p..a { top: 0 }</style>', 4, expect.any(Number), 'CSS'],
  ['<form action="logIn"></form>', 1, 1, 'The pages offer signIn'],
])('a fault in %j is reported at its own place', async (source, line, column, text) => {
  expect((await refusalOf(source)).diagnostics).toEqual([{ line, column, message: expect.stringContaining(text) }])
})

test('so is a warning', async () => {
  const { warnings } = await show(
    '<standin-original></standin-original>\n<b x-data="a">\n<img src="logo.png">\n<meta name="a" content="b">',
  )
  expect(warnings.map(({ line, column }) => `${line}:${column}`)).toEqual(['2:4', '3:1', '4:1'])
})

test('any soup of tags is refused with a place in the file, or shown without a script that could run', async () => {
  const part = fc.constantFrom(
    ...`<p> </p> <b> <table> <td> <svg> </svg> <math> <select> <form> <noscript> <frameset> <template> <title> <style> </style>
    <script> </script> <a@b> <a-b> <a.b> <Form> <standin-original> {a} " \\ \u2028 <!-- <plaintext> <textarea> <body>`.split(
      /[ \n]+/,
    ),
    ...[
      '<img src=a onerror=run()>',
      '<a href="javascript:run()">',
      '<b key=a ref=b children=c {...a}>',
      '<x-a ref=a a.b=c>',
    ],
  )
  let shown = 0
  const property = fc.asyncProperty(
    fc.array(part, { minLength: 1, maxLength: 5 }),
    fc.boolean(),
    async (parts, hasBrowser) => {
      const source = `${hasBrowser ? BROWSER : ''}a${parts.join('')}`
      const { html, error } = await show(source).catch((error) => ({ error }))
      if (error)
        return void expect(isStandinError(error) && error.code !== 'syntax-error' && error.diagnostics[0].line).toBe(1)
      shown++
      expect(html.replace(/"[^"]*"/g, (value) => (value === '"text/plain"' ? value : '""'))).not.toMatch(
        hasBrowser ? /<script(?! type="text\/plain")|<[^>]* on\w+=/ : /<script|<[^>]* on\w+=/,
      )
    },
  )

  await fc.assert(property, propertyRuns(60))
  expect(shown).toBeGreaterThan(10)
})
