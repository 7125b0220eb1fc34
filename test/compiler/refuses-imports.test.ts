import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, expect, test } from 'vitest'
import { compileSource, exportsOf, refusalOf } from './support'

const folder = mkdtempSync(join(tmpdir(), 'standin-imports-'))
afterAll(() => rmSync(folder, { recursive: true }))

test('every import that cannot be resolved is listed at once, with its place and fix', async () => {
  const error = await refusalOf(
    compileSource(`import pad from 'left-pad'
import './styles.css'
import * as fs from 'node:fs'
export { a } from '/srv/app/a.js'
export * from 'https://example.com/a.js'
const b = require('../b')
const c = () => import('zod')
import d = require('fs')
import { useState } from 'raect'
import { template } from 'standin/template'
import { ui } from 'lib:ui'
const css = \`/* @import "comment.css"; */
  @import url(theme.css); @import "/site/a.css"; @import "https://example.com/font.css";\`
export default { css }`),
  )
  expect(error.code).toBe('import-unresolved')
  expect(error.diagnostics.map(({ line, column, message }) => `${line}:${column} ${message}`)).toEqual(
    [
      /^1:17 imports "left-pad".*standin pack/,
      /^2:8 imports ".\/styles.css".*one file/,
      /^3:21 imports "node:fs".*without Node/,
      /^4:19 imports "\/srv\/app\/a.js"/,
      /^5:15 .*from a URL/,
      /^6:19 imports "..\/b"/,
      /^7:24 imports "zod"/,
      /^8:20 imports "fs"/,
      /^9:26 .*Did you mean "react"\?/,
      /^10:26 imports "standin\/template"/,
      /^11:20 .*no library "ui"/,
      /^13:3 imports "theme.css" in its CSS/,
      /^13:27 imports "\/site\/a.css"/,
    ].map((pattern) => expect.stringMatching(pattern)),
  )
})

// biome-ignore lint/suspicious/noTemplateCurlyInString: it is source text
test.each(["import('./' + name)", 'import(`./${name}.json`)', 'require(`./${name}`)', '(require as any)(name)'])(
  'a computed import is refused: %s',
  async (call) => {
    const error = await refusalOf(compileSource(`export default (name) => ${call}`))
    expect(error.message).toContain('imports a name that is computed')
  },
)

test('types may come from anywhere', async () => {
  const compiled = await compileSource(`import type { A } from './a'
import { type B } from 'b'
import { C, Unused } from '../c'
import { definePlugin, PageProps } from 'standin/plugin'
export type { D } from './d'
const value: A | B | C | PageProps | import('./f').F = 7
export default definePlugin(value)`)
  expect((await exportsOf(compiled)).default).toBe(7)
})

test('a misspelt name from standin/plugin gets a suggestion', async () => {
  const error = await refusalOf(compileSource("import { Orignal } from 'standin/plugin'\nexport default <Orignal />"))
  expect(error.message).toBe(
    'a.tsx:2:17 uses "Orignal", which standin/plugin does not export. Did you mean "Original"?',
  )
})

test('a file that exists on the server is refused exactly like one that does not', async () => {
  writeFileSync(join(folder, 'here.js'), 'export default "on disk"')
  const messageFor = async (name: string) =>
    (await refusalOf(compileSource(`export { default } from '${join(folder, name)}'`))).message.replace(name, '')
  expect(await messageFor('here.js')).toBe(await messageFor('gone.js'))
})

test('comments cannot point the compiler at a source map or at another JSX runtime', async () => {
  const map = JSON.stringify({
    version: 3,
    sources: ['on-disk.ts'],
    sourcesContent: ['on disk'],
    mappings: 'AAgBA;AACA',
  })
  writeFileSync(join(folder, 'a.map'), map)
  const source = 'export default <p />\n'
  const plain = await compileSource(`/**/\n${source}/**/`)
  for (const url of [join(folder, 'a.map'), `data:application/json;base64,${btoa(map)}`]) {
    const steered = await compileSource(`/** @jsxImportSource ${folder} */\n${source}//# sourceMappingURL=${url}`)
    expect(steered.program.code).toBe(plain.program.code)
    expect(JSON.parse(steered.program.map).sources).toEqual(['a.tsx'])
  }
})
