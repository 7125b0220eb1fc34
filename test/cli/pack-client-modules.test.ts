import { join } from 'node:path'
import { expect, test } from 'vitest'
import { readPluginFile } from '../../lib/cli/author/plugin-file'
import { compileSource, exportsOf, refusalOf, renderClientExport, renderIsland, textOf } from '../compiler/support'
import { workspace } from '../support/command'

const entry = (top: string, component: string, capabilities = "['browser']") => `${top}
export default { name: 'a', capabilities: ${capabilities}, points: { home: { loader: () => 'SECRET', component: ${component} } } }`

async function pack(files: Record<string, string>) {
  const { bytes } = await readPluginFile(join(workspace(files).root, 'a.tsx'), { pack: true })
  return Buffer.from(bytes).toString()
}

const compilePacked = async (files) => compileSource(await pack(files), { filename: 'a.jsx' })
const renderOnServer = async (compiled) => (await exportsOf(compiled)).default.points.home.component()

const PART = "'use client'\nimport { word } from 'words'\nexport const Part = () => word"
const USES_PART = entry("import { Part } from './part'", 'Part')

test.each([
  ['export conditions', { exports: { worker: './server.js', browser: './browser.js', default: './node.js' } }],
  ['a browser field', { main: './server.js', browser: { './server.js': './browser.js' } }],
])('each side gets its own build of a package with %s', async (_name, fields) => {
  const compiled = await compilePacked({
    'a.tsx': USES_PART,
    'part.tsx': PART,
    'node_modules/words/package.json': JSON.stringify(fields),
    'node_modules/words/server.js': "export const word = 'server', stream = () => require('stream')",
    'node_modules/words/browser.js': "export const word = 'browser'.repeat(1)",
    'node_modules/words/node.js': "import 'node:fs'",
  })
  expect([await renderOnServer(compiled), await renderClientExport(compiled, 'Part')]).toEqual(['server', 'browser'])
  expect(compiled.browser?.packages.map(({ name }) => name)).toEqual(['(own code)', 'words'])
  const total = compiled.browser?.packages.reduce((sum, { bytes }) => sum + bytes, 0)
  expect(total).toBe(compiled.browser?.script.content.length)
})

test('the server takes the build for browsers when the other needs Node', async () => {
  const compiled = await compilePacked({
    'a.tsx': USES_PART,
    'part.tsx': PART,
    'node_modules/words/package.json': JSON.stringify({ main: './node.js', browser: './browser.js' }),
    'node_modules/words/node.js': "exports.word = require('os').type()",
    'node_modules/words/browser.js': "exports.word = require('react').default.Children.count(['a'])",
  })
  expect(await renderOnServer(compiled)).toBe(1)
})

test('only the exports that server code uses are sent, through index files of every kind', async () => {
  const compiled = await compilePacked({
    'a.tsx': entry("import { A, B, Old } from 'kit'", '() => [A, B, Old]'),
    'node_modules/kit/package.json': '{ "sideEffects": false }',
    'node_modules/kit/index.js':
      "export * from './client.js'\nexport * from './unused.js'\nexport { Old } from './old.js'",
    'node_modules/kit/client.js':
      "'use client'\nexport * from './inner.js'\nexport const A = () => 'a', C = () => 'SECRET'",
    'node_modules/kit/inner.js': "export const B = () => 'b'",
    'node_modules/kit/unused.js': "'use client'\nexport const D = () => 'SECRET'",
    'node_modules/kit/old.js': "'use strict'\n'use client'\nexports.Old = () => 'old'",
  })
  expect(compiled.browser?.islands.toSorted()).toEqual(['A', 'B', 'old'])
  expect(textOf(compiled.browser?.script)).not.toContain('SECRET')
})

test("an entry that starts with 'use client' sends its imports whole, except the loader's", async () => {
  const compiled = await compilePacked({
    'a.tsx': `'use client'\n${entry("import './setup'\nimport { key } from './key'\nimport { all } from './all'", '() => <b onClick={() => {}}>{all}</b>').replace("'SECRET'", 'key')}`,
    'all.ts': 'export const all = []',
    'setup.ts': "import { all } from './all'\nall.push('ok')",
    'key.ts': "export const key = 'SECRET'\nconsole.log(key)",
  })
  expect(await renderClientExport(compiled, 'home:component')).toBe('<b>ok</b>')
  expect(textOf(compiled.browser?.script)).not.toContain('SECRET')
})

test.each([
  ['the entry', "import plugin from './a'\nexport const Part = () => plugin.name", "imports the plugin's entry"],
  ['a server-only file', "import './key'\nexport const Part = () => null", 'only for the server'],
])('a client module cannot import %s', async (_name, part, text) => {
  const files = { 'a.tsx': USES_PART, 'part.tsx': `'use client'\n${part}`, 'key.ts': "import 'server-only'" }
  expect(await refusalOf(pack(files))).toMatchObject({ code: 'island-invalid', message: expect.stringContaining(text) })
})

test('without the capability, the file has no bundle for browsers', async () => {
  const packed = await pack({
    'a.tsx': entry("import { Part } from './part'", 'Part', '[]'),
    'part.tsx': "'use client'\nexport const Part = () => 'once'",
  })
  const { browser, clientCode } = await compileSource(packed, { filename: 'a.jsx' })
  expect([packed.match(/once/g).length, browser, clientCode]).toEqual([
    1,
    null,
    { modules: ['part.tsx'], isSent: false },
  ])
})

test('text survives in the bundle for browsers, and a change to that bundle is refused', async () => {
  const packed = await pack({
    'a.tsx': USES_PART,
    'part.tsx': "'use client'\nexport const Part = () => `é\\u2028\n//|1\n// standin:client {`",
  })
  expect(await renderClientExport(await compileSource(packed, { filename: 'a.jsx' }), 'Part')).toBe(
    'é\u2028\n//|1\n// standin:client {',
  )
  expect((await refusalOf(compileSource(`${packed}run()`, { filename: 'a.jsx' }))).message).toContain(
    'Pack the plugin again',
  )
})

test('an island can use a module that is also loaded with import()', async () => {
  const top = `import { island } from 'standin/plugin'
import { Base } from './base'
class Child extends Base {}
const Part = island(() => <b onClick={() => import('./later')}>{new Child().word}</b>)`
  const compiled = await compilePacked({
    'a.tsx': entry(top, 'Part'),
    'base.ts': "export class Base { word = 'ok' }\nexport const made = new Base()",
    'later.ts': "export { made } from './base'",
  })
  expect([renderIsland(compiled, 'Part'), compiled.islandFaults]).toEqual(['<b>ok</b>', []])
})

test('a package that has react-dom/client for something unused is packed', async () => {
  const compiled = await compilePacked({
    'a.tsx': entry("import { Part } from './part'", 'Part', '[]'),
    'part.tsx':
      "import { createRoot } from 'react-dom/client'\nexport const toast = () => createRoot(), Part = () => 'ok'",
  })
  expect(compiled.browser).toBeNull()
})
