import { describe, expect, test } from 'vitest'
import { compile } from '../../lib/compiler/compile'
import { compileSource, refusalOf, renderClientExport, textOf } from './support'

/** `top` starts on line 3. */
const file = (top: string, entry = 'component: Page', capabilities = "['browser']") => `'use client'
import { definePlugin, island, Original } from 'standin/plugin'
${top}
export default definePlugin({ name: 'SECRET name', capabilities: ${capabilities}, points: { Home: { ${entry} } } })`

async function expectPublic(source: string) {
  const compiled = await compileSource(source)
  expect(await renderClientExport(compiled, 'home:component')).toBe('ok')
  expect(textOf(compiled.browser?.script)).not.toContain('SECRET')
  return compiled
}

describe('the component is sent, however it is written', () => {
  test.each([
    ['a function', "function Page() { return 'ok' }", undefined],
    ['an exported constant', "export const a = 'SECRET', Page: React.FC = () => 'ok'", undefined],
    ['in place', '', "loader: () => 'SECRET', component: () => 'ok'"],
    ['a method', '', "component() { return 'ok' }, action() { return 'SECRET' }"],
    ['wrapped', "import { memo } from 'react'", "component: memo(() => 'ok')"],
    ['in an entry of its own', "const entry = { component: () => 'ok', meta: { title: 'SECRET' } }", '...entry'],
    [
      'beside types',
      "import type { A } from 'a'\ninterface B {}\nenum C { ok }\nconst Page = (_: A & B) => C[+'0']",
      undefined,
    ],
  ])('%s', (_name, top, entry) => expectPublic(file(top, entry)))
})

describe('its statements go with it', () => {
  test.each([
    ['a mixin', "class A {}\nfor (const key of ['a']) A.prototype[key] = () => 'ok'\nconst Page = () => new A().a()"],
    ['a setup call', "const all = new Map()\nall.set('a', 'ok')\nconst Page = () => all.get('a')"],
    ['a global', ";(globalThis as any).word ??= 'ok'\nconst Page = () => (globalThis as any).word"],
    ['a condition', "let a\nif (typeof a === 'undefined') a = 'ok'\nconst Page = () => a"],
    ['a top-level await', "const a = await Promise.resolve('ok')\nconst Page = () => a"],
  ])('%s', (_name, top) => expectPublic(file(top)))

  test('one that only has an effect', async () => {
    const { browser } = await expectPublic(
      file("if (typeof window !== 'undefined') window.start()\nconst Page = () => 'ok'"),
    )
    expect(textOf(browser?.script)).toContain('window.start()')
  })
})

describe("what is the server's stays there", () => {
  test.each([
    ['a constant of the loader', "const KEY = 'SECRET'", 'loader: () => KEY'],
    ['a constant that nothing uses', "const KEY = 'SECRET', api = String('SECRET')", 'meta: {}'],
    ['a named action', "async function save() { return 'SECRET' }", 'action: save'],
    ['a field that only the loader reads', "config.key = 'SECRET'", 'loader: () => config.key'],
    ['a global that only the loader reads', "globalThis.key = 'SECRET'", 'loader: () => globalThis.key'],
  ])('%s', (_name, top, entry) =>
    expectPublic(file(`const config = { word: 'ok' }, Page = () => config.word\n${top}`, `${entry}, component: Page`)),
  )

  test("a statement about the server's values, with a warning", async () => {
    const top = "const keys = []\nkeys.push('SECRET')\nconst Page = () => 'ok'"
    const { warnings } = await expectPublic(file(top, 'loader: () => keys, component: Page'))
    expect(warnings).toMatchObject([{ line: 4, message: expect.stringContaining('only on the server') }])
  })

  test.each([
    ['the action', 'const save = () => 1\nconst Page = () => save()', 'action: save', 4, "plugin's action"],
    [
      'a needed statement with a secret',
      "const KEY = 'a', all = []\nall.push(KEY)\nconst Page = () => all",
      'loader: () => KEY',
      4,
      '"KEY"',
    ],
    ['Original', '\nconst Page = () => <Original />', 'meta: {}', 4, 'uses Original in browser code'],
  ])('it is refused to reach %s', async (_name, top, entry, line, text) => {
    expect(await refusalOf(compileSource(file(top, `${entry}, component: Page`)))).toMatchObject({
      code: 'island-invalid',
      diagnostics: [{ line, message: expect.stringContaining(text) }],
    })
  })
})

describe('a file from before the directive had an effect', () => {
  const PAGE = "const Page = () => 'SECRET'"

  test('publishes nothing without the capability, or when it is rebuilt', async () => {
    expect((await compileSource(file(PAGE, undefined, '[]'))).browser).toBeNull()
    expect((await compile({ filename: 'a.tsx', source: file(PAGE), sendsClientCode: false })).browser).toBeNull()
  })

  test('publishes only its islands, if it has any', async () => {
    const { browser } = await compileSource(file(`${PAGE}\nconst A = island(() => 'ok')`))
    expect([browser?.islands, textOf(browser?.script).includes('SECRET')]).toEqual([['A'], false])
  })
})

test('a handler without the capability is refused, with the fix', async () => {
  const { message } = await refusalOf(
    compileSource(file('const Page = () => <b onClick={() => {}} />', undefined, '[]')),
  )
  expect(message).toContain('add "browser" to "capabilities"')
})
