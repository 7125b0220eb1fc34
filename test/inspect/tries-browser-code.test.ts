import { describe, expect, test } from 'vitest'
import { refusalOf, textOf } from '../compiler/support'
import { inspector } from '../support/sandbox'
import { inspect, pluginWith, uploadOf } from './support'

const FIELDS = "capabilities: ['browser'], points: { product: { component: Page } }"

/** `top` starts on line 5. */
const withIsland = (top: string, shown: string) =>
  pluginWith(FIELDS, `${top}\nconst Part = island(() => ${shown})\nfunction Page() { return <Part /> }`)
const clientFile = (top: string, shown = 'null', fields = FIELDS) =>
  `'use client';${pluginWith(fields, `${top}\nfunction Page() { return ${shown} }`)}`
const inBrowser = (code: string) => clientFile(`if (typeof window !== 'undefined') { ${code} }`)

describe('the script is loaded at upload', () => {
  test.each([
    ["throw new Error('Not here')", 'Not here'],
    ['startWidget(document.body)', 'startWidget is not defined'],
    ["JSON.parse(localStorage.getItem('cart')).items.pop()", 'TypeError'],
    ['process.env.KEY.trim()', 'process is not defined'],
  ])('%s is refused, with its line', async (code, text) => {
    expect(await refusalOf(inspect(inBrowser(code)))).toMatchObject({
      code: 'trial-failed',
      diagnostics: [{ line: 5, message: expect.stringContaining(text) }],
    })
  })

  test('an endless loop is refused', async () => {
    const { code, limit } = await refusalOf(inspect(inBrowser('for (;;) Math.abs(1)'), { limits: { initCpuMs: 500 } }))
    expect([code, limit]).toEqual(['trial-failed', 'initCpuMs'])
  })

  test.each([
    "document.head.appendChild(document.createElement('style')).textContent = 'a'",
    "customElements.define('a-b', class extends HTMLElement { constructor() { super() } })",
    "new ResizeObserver(() => {}).observe(document.body); window.matchMedia('print').addEventListener('change', () => {})",
    'for (let node = document.body; node; node = node.parentNode) for (const child of node.children) child.remove()',
    "fetch('/a').then((answer) => answer.json()); new URLSearchParams(location.search); window.dataLayer ??= []",
    'const { focus } = window.HTMLElement.prototype; requestAnimationFrame(() => focus)',
  ])('%s passes', async (code) => {
    expect((await inspect(inBrowser(code))).warnings).toEqual([])
  })

  test('what may have failed for want of a real page is a warning', async () => {
    const { warnings } = await inspect(inBrowser("JSON.parse(document.getElementById('a').textContent)"))
    expect(warnings).toMatchObject([{ line: 5, message: expect.stringContaining('Check it in a preview') }])
  })
})

describe('an island that needs a statement', () => {
  const NEEDS = [
    [
      'a mixin',
      "class A {}; Object.keys({ a: 1 }).forEach((key) => { (A.prototype as any)[key] = () => 'NEEDED' })",
      'new A().a()',
    ],
    [
      'a chain of calls',
      "const words = { use() { return this }, init(a) { this.a = a } }; words.use().init('NEEDED')",
      'words.a',
    ],
    ['a function', "let word; function setUp(to) { word = to }; setUp('NEEDED')", 'word'],
    [
      'a function that is given the value',
      "const all = {}; const fill = (to) => { to.a = 'NEEDED' }; fill(all)",
      'all.a',
    ],
    ['a list', "const all = []; all.push('NEEDED')", 'all.join()'],
    ['a table that is passed on', "const all = {}; all.fr = 'NEEDED'", 'Object.values(all)'],
    ['a global under another name', "var root; (root = globalThis).a ?? (root.a = 'NEEDED')", 'globalThis.a'],
    ['a condition', "let a = ''; if (Math.abs(1)) a = 'NEEDED'", 'a'],
    [
      'a branch that the server takes',
      "let a = ''; if (typeof window !== 'undefined') a = 'b'; else a = 'NEEDED'",
      'a',
    ],
    [
      'a chain that ends in a listener',
      "const words = { init(a) { this.a = a; return this }, on() {} }; words.init('NEEDED').on('load', () => {})",
      'words.a',
    ],
  ]

  test.each(NEEDS)('for %s is refused, and the fix works', async (_name, top, shown) => {
    expect(await refusalOf(inspect(withIsland(top, shown)))).toMatchObject({
      code: 'island-invalid',
      diagnostics: [{ line: 5, message: expect.stringContaining("'use client'") }],
    })
    for (const fixed of [clientFile(top, shown), `'use client';${withIsland(top, shown)}`]) {
      expect(textOf((await inspect(fixed)).assets[0])).toContain('NEEDED')
    }
  })

  test.each([
    ['detects a feature', "let a = ''; if (typeof window !== 'undefined') { a = 'NEEDED' }", 'a'],
    ['is minified', "let a = ''; typeof document < 'u' && (a = 'NEEDED')", 'a'],
    [
      'adds a listener',
      "const store = { subscribe(a) { this.a = a } }; store.subscribe(() => 'NEEDED')",
      'typeof store.a',
    ],
  ])('only warns if the statement %s, and the fix works', async (_name, top, shown) => {
    const { warnings } = await inspect(withIsland(top, shown))
    expect(warnings).toMatchObject([{ line: 5, message: expect.stringContaining("'use client'") }])
    expect(textOf((await inspect(`'use client';${withIsland(top, shown)}`)).assets[0])).toContain('NEEDED')
  })

  test('is rebuilt as it was, once it is stored', async () => {
    const [, top, shown] = NEEDS[0]
    const { assets } = await inspector.rebuild(uploadOf(withIsland(top, shown)))
    expect(textOf(assets[0])).not.toContain('NEEDED')
  })

  test('gets a global that it reads', async () => {
    const source = withIsland(
      ";(globalThis as any).config ??= { a: 'NEEDED' }; const config = (globalThis as any).config",
      'config.a',
    )
    expect(textOf((await inspect(source)).assets[0])).toContain('NEEDED')
  })
})

test('a component that needs the DOM is refused with a fix that works', async () => {
  const { message } = await refusalOf(inspect(withIsland('', 'document.title')))
  const [, fix] = /write (island\(.*\))\./.exec(message)
  const top = `import dynamic from 'next/dynamic'\nconst Part = () => document.title, Fixed = ${fix}\nfunction Page() { return <Fixed /> }`
  expect((await inspect(pluginWith(FIELDS, top))).manifest.browser?.islands).toEqual(['Fixed'])
})

test('ssr: false without browser code is refused', async () => {
  const top =
    "import dynamic from 'next/dynamic'\nconst Part = dynamic(async () => () => 'a', { ssr: false })\nfunction Page() { return <Part /> }"
  expect((await refusalOf(inspect(pluginWith(FIELDS, top)))).message).toContain("starts with 'use client'")
  expect((await inspect(`'use client';${pluginWith(FIELDS, top)}`)).manifest.browser).not.toBeNull()
})

describe('the capability decides', () => {
  const STATEFUL = ["import { useState } from 'react'", "useState('a')[0]"] as const

  test('without it, the upload says so', async () => {
    const { manifest, warnings } = await inspect(clientFile(...STATEFUL, 'points: { product: { component: Page } }'))
    expect([manifest.browser, warnings[0].message]).toEqual([null, expect.stringContaining('Add "browser"')])
  })

  test('also when it is computed', async () => {
    const source = clientFile(...STATEFUL, FIELDS.replace("['browser']", "'browser'.split()"))
    expect((await inspect(source)).manifest.browser?.packages).toEqual([
      { name: '(own code)', bytes: expect.any(Number) },
    ])
  })

  test('a rebuild sends client code only if the stored version did', async () => {
    const upload = uploadOf(clientFile(...STATEFUL))
    const { manifest } = await inspector.plugin(upload)
    expect((await inspector.rebuild(upload, manifest)).manifest).toEqual(manifest)
    expect((await inspector.rebuild(upload, { ...manifest, browser: null })).manifest.browser).toBeNull()
  })
})
