import { build } from 'esbuild'
import { describe, expect, test } from 'vitest'
import { compileSource, refusalOf, renderIsland, textOf } from './support'

const HEAD = "import { definePlugin, island, Form, Link, Original } from 'standin/plugin'\n"

/** `body` starts on line 2. */
const compileWith = (body: string, libraries?: Record<string, string>) =>
  compileSource(`${HEAD}${body}${body.includes('export default') ? '' : '\nexport default definePlugin({})'}`, {
    libraries,
  })

test('the script holds what islands refer to, and no loader, action, server component, comment or side effect', async () => {
  const compiled = await compileWith(`/*! SECRET licence */
const step = 2, key = 'SECRET key', label = (n) => 'count ' + n
console.log('SECRET side effect'), (globalThis.a = 'SECRET global')
const made = (() => 'SECRET initializer')()
function Server() { return <p>SECRET component <Counter /></p> }
export const Counter = island(function Counter() {
  // SECRET comment
  return <button onClick={() => {}}>{/* SECRET comment */ label(step)}</button>
})
export default definePlugin({
  name: 'SECRET name',
  points: { home: { loader: () => 'SECRET loader' + step, action: () => 'SECRET action', component: Server } },
})`)
  expect(textOf(compiled.browser?.script)).not.toContain('SECRET')
  expect(renderIsland(compiled, 'Counter')).toBe('<button>count 2</button>')
  expect(compiled.browser?.declarations).toEqual([
    { name: 'step', line: 3 },
    { name: 'label', line: 3 },
    { name: 'Counter', line: 7 },
  ])
  expect(compiled.warnings).toEqual([])
})

test('a plugin without islands has no script', async () => {
  expect((await compileWith('const A = () => <p />')).browser).toBeNull()
})

test('a change to server code leaves the name of the script as it was', async () => {
  const scriptWith = async (text: string) =>
    (await compileWith(`const a = '${text}'\nconst A = island(() => 'ok')`)).browser?.script.name
  expect(await scriptWith('one')).toBe(await scriptWith('two'))
})

describe('what finishes a declaration goes with it', () => {
  test.each([
    ['an enum', "enum Size { ok }\nconst A = island(() => Size[+'0'])"],
    ['a namespace', "namespace N { export const a = 'ok' }\nconst A = island(() => N.a)"],
    [
      'a compiled enum',
      "var S; !function (e) { e.a = 'ok' }(S || (S = {})), console.log('SECRET')\nconst A = island(() => S.a)",
    ],
    ['a late value', "let a; a = 'ok'\nconst A = island(() => a)"],
    [
      'a sub-component',
      "const T = () => 1; T.Item = () => 'ok'; T.Admin = () => 'SECRET'\nconst A = island(() => <T.Item />)",
    ],
    [
      'assigned statics',
      "const T = () => 1; Object.assign(T, { a: 'ok' })\nconst A = island(() => { const { a } = T; return a })",
    ],
    ['a prototype', "function B() {}\nB.prototype.toString = () => 'ok'\nconst A = island(() => String(new B()))"],
    ['a table read by key', "const t = {}; t.en = 'ok'\nconst A = island(({ key = 'en' }) => t[key])"],
    ['a chain of them', "const a = {}, b = {}; b.y = 'ok'; a.x = () => b.y\nconst A = island(() => a.x())"],
    ['the head of a loop', "for (var a = 'ok', i = 0; i < 1; i++) console.log('SECRET')\nconst A = island(() => a)"],
    ['a method', "const a = { get() { return this.b } }; a.b = 'ok'\nconst A = island(() => a.get())"],
    ['a class', "class B { static a = 'ok' }\nconst A = island(() => B.a)"],
  ])('%s', async (_name, body) => {
    const compiled = await compileWith(body)
    expect(renderIsland(compiled, 'A')).toBe('ok')
    expect(textOf(compiled.browser?.script)).not.toContain('SECRET')
  })

  test('a displayName that nothing reads stays behind, silently', async () => {
    const compiled = await compileWith("const A = island(() => 'ok')\nA.displayName = 'SECRET'")
    expect(textOf(compiled.browser?.script)).not.toContain('SECRET')
    expect(compiled.warnings).toEqual([])
  })

  test.each([
    "config.key = 'SECRET'",
    "config.length = 'SECRET'",
    "config.list.push('SECRET')",
    "Object.assign(config, { key: 'SECRET' })",
    "for (const each of ['SECRET']) config[each] = 1",
    "config = { list: ['SECRET'] }",
    'register(config, { loader: () => keys.SECRET }); config.key = 1',
    "(function (c) { c.key = 'SECRET' })(config || {}); config.key = 1",
  ])('any other change stays behind, with a warning: %s', async (statement) => {
    const compiled = await compileWith(
      `let config = { list: [] };\n${statement}\nconst A = island(() => config.list.length)`,
    )
    expect(textOf(compiled.browser?.script)).not.toContain('SECRET')
    expect(compiled.warnings).toMatchObject([{ line: 3, message: expect.stringContaining('changes "config"') }])
  })
})

describe('refusals', () => {
  test.each([
    [
      'the definition',
      'const plugin = definePlugin({})\nconst name = () => plugin.name\nconst A = island(() => name())\nexport default plugin',
      3,
      'A → name → plugin',
    ],
    [
      'an entry',
      "const home = { title: 'a', loader() {} }\nconst A = island(() => home.title)\nexport default { points: { home } }",
      3,
      "plugin's definition",
    ],
    [
      'the action',
      'function save() {}\nconst A = island(() => save())\nexport default { points: { home: { action: save } } }',
      3,
      "plugin's action",
    ],
    ['Original', 'const A = island(() => <Original />)', 2, 'uses Original in an island'],
    ['top-level await', 'const a = await 1\nconst A = island(() => a)', 2, 'Pass it as a prop'],
    ['an island in a function', 'const make = () => island(() => null)', 2, 'at the top level'],
    ['an island in an object', 'const all = { A: island(() => null) }', 2, 'at the top level'],
    ['another name for island', 'const mark = island', 2, 'at the top level'],
    [
      'a handler on an element',
      'const A = () => (\n<button onClick={() => {}} />)',
      3,
      'onClick on <button> outside an island',
    ],
    ['a handler on Link', 'const A = () => <Link href="/" onClick={() => {}} />', 2, 'onClick on <Link>'],
    [
      'a handler on Form',
      'const A = island(() => null), B = () => <Form onSubmit={() => {}} />',
      2,
      'onSubmit on <Form>',
    ],
  ])('%s', async (_name, body, line, text) => {
    const error = await refusalOf(compileWith(body))
    expect(error).toMatchObject({
      code: 'island-invalid',
      diagnostics: [{ line, message: expect.stringContaining(text) }],
    })
  })

  test('a handler is placed to the column', async () => {
    const error = await refusalOf(compileWith('const A = () => <a id="é" onClick={go} />'))
    expect(error.diagnostics).toMatchObject([{ line: 2, column: 27 }])
  })

  test.each([
    ['in a component that an island uses', 'const B = () => <b onClick={go} />\nconst A = island(() => <B />)'],
    ['as a prop of a component', 'const B = () => null\nconst A = () => <B onDone={go} />'],
    ['in bundled code', "import { jsx } from 'react/jsx-runtime'\nconst A = () => jsx('b', { onClick: go })"],
    ['in a shared library', "import { B } from 'lib:ui'\nconst A = () => <B />"],
    ['on a Link of its own', 'const A = ({ Link }) => <Link onClick={go} />'],
  ])('a handler is accepted %s', async (_name, body) => {
    const compiled = await compileWith(body, { 'ui@1.0.0': 'export const B = () => <b onClick={go} />' })
    expect(compiled.warnings).toEqual([])
  })
})

test.each([
  ["import { island as i } from 'standin/plugin'", 'i(() => "ok",)'],
  ["import * as standin from 'standin/plugin'", 'standin.island((() => "ok") /* , */) as never'],
])('an island is named however it is spelled: %s', async (head, call) => {
  const compiled = await compileSource(`${head}\nconst A = ${call}\nexport default {}`)
  expect(renderIsland(compiled, 'A')).toBe('ok')
  expect(compiled.program.code).toMatch(/, "A"\)|"A"\n/)
})

describe('libraries', () => {
  const libraries = {
    'ui@1.0.0': `${HEAD}export const text = 'ok', key = 'SECRET'
export const Used = island(() => text), Unused = island(() => 'SECRET')
console.log('SECRET')`,
    'icons@1.0.0': "export const a = 'o', b = 'k'",
  }

  test('only what is used of one is public, its islands included', async () => {
    const compiled = await compileWith(
      "import * as ui from 'lib:ui'\nconst text = ui.key, Page = () => <ui.Used />",
      libraries,
    )
    const [name, ...others] = compiled.browser?.islands ?? []
    expect(others).toEqual([])
    expect(renderIsland(compiled, name)).toBe('ok')
    expect(compiled.program.code).toContain(`"${name}"`)
    expect(textOf(compiled.browser?.script)).not.toContain('SECRET')
    expect(compiled.browser?.declarations).toContainEqual({ name: 'text (lib:ui@1.0.0)', line: 2 })
  })

  test('an island can use one as a whole', async () => {
    const compiled = await compileWith(
      "import * as icons from 'lib:icons'\nconst A = island(() => Object.values(icons).join(''))",
      libraries,
    )
    expect(renderIsland(compiled, 'A')).toBe('ok')
  })
})

test.each([false, true])('an island on Radix, lucide and cva works from a bundle (minified: %s)', async (minify) => {
  const contents = `${HEAD}import { Tabs, Switch, Dialog } from 'radix-ui'
import { Check } from 'lucide-react'
import { cva } from 'class-variance-authority'
const button = cva('button', { variants: { size: { big: 'big' } } })
const A = island(() => (
  <Tabs.Root defaultValue="a">
    <Tabs.List><Tabs.Trigger value="a" className={button({ size: 'big' })}><Check /></Tabs.Trigger></Tabs.List>
    <Tabs.Content value="a"><Switch.Root defaultChecked /></Tabs.Content>
  </Tabs.Root>
))
const Page = () => <Dialog.Root><Dialog.Trigger>SECRET</Dialog.Trigger><A /></Dialog.Root>
export default definePlugin({ points: { home: { component: Page, loader: () => 'SECRET' } } })`
  const { outputFiles } = await build({
    stdin: { contents, loader: 'tsx', resolveDir: import.meta.dirname },
    external: ['standin/plugin', 'react', 'react-dom'],
    ...{ bundle: true, write: false, format: 'esm', jsx: 'automatic', minify, logLevel: 'silent' },
  })
  const compiled = await compileSource(outputFiles[0].text, { filename: 'packed.js' })
  expect(renderIsland(compiled, compiled.browser?.islands[0] ?? '')).toMatch(
    /class="button big".*lucide-check.*role="switch"/,
  )
  expect(textOf(compiled.browser?.script)).not.toMatch(/SECRET|aria-haspopup/)
  expect(compiled.warnings).toEqual([])
})
