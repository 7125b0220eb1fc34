import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping'
import { renderToStaticMarkup } from 'react-dom/server'
import { describe, expect, test } from 'vitest'
import { compile } from '../../lib/compiler/compile'
import { locator } from '../../lib/compiler/diagnostics'
import { compileSource, exportsOf, refusalOf } from './support'

const defaultOf = async (source: string, filename?: string) =>
  (await exportsOf(await compileSource(source, { filename }))).default

describe('the guest code', () => {
  test.each(['a.tsx', 'a.jsx', 'a.js', 'a.mjs', 'A.JSX'])('%s may hold JSX', async (filename) => {
    expect(renderToStaticMarkup(await defaultOf('export default <p>Hi</p>', filename))).toBe('<p>Hi</p>')
  })

  test.each([
    ['TypeScript', 'enum A { B = 7 }\nexport default <number>A.B', 7],
    ['top-level await', 'export default await Promise.resolve(7)', 7],
    ['NODE_ENV', 'export default process.env.NODE_ENV', 'production'],
    ['no require or module', 'export default [typeof require, typeof module].join()', 'undefined,undefined'],
    ['strict mode', 'export default (function () { return this })() === undefined', true],
    ['a hashbang', '#!/usr/bin/env node\nexport default 7', 7],
    ['import.meta', 'export default typeof import.meta.url', 'undefined'],
    ['a default import', "import React from 'react'\nexport default typeof React.useState", 'function'],
    ['require of a guest module', "export default typeof require('react').useState", 'function'],
    ['import() of a guest module', "export default typeof (await import('react')).useState", 'function'],
    ['a function of its own named require', "const require = (a) => a\nexport default require('./a')", './a'],
    ['text that looks like an import', 'export default `\nimport a from "b"`', '\nimport a from "b"'],
  ])('%s', async (_name, source, value) => {
    expect(await defaultOf(source, 'a.ts')).toBe(value)
  })

  test('maps back to the uploaded file through every edit', async () => {
    const image = `data:image/png;base64,${'A'.repeat(2000)}`
    const source = `import { island } from 'standin/plugin'
export const A = island(() => <img src="${image}" />), é = first()
export default () => <ul className="a"><li>{second()}</li></ul>`
    const { program } = await compile({ filename: 'a.tsx', source })
    const map = new TraceMap(program.map)
    for (const name of ['first(', 'second(']) {
      const generated = locator(program.code)(program.code.indexOf(name))
      const { line, column } = locator(source)(source.indexOf(name))
      const found = originalPositionFor(map, { line: generated.line, column: generated.column - 1 })
      expect(found).toMatchObject({ source: 'a.tsx', line, column: column - 1 })
    }
  })
})

describe('a syntax error', () => {
  test.each([
    ['a missing bracket', 'a.tsx', 'const é = [1, 2\nexport default é', 2, 1, 'Expected'],
    ['an unclosed tag', 'a.tsx', 'export default (\n  <div><p></div>\n)', 2, 13, 'closing tag'],
    ['a curly string', 'a.tsx', 'const a = 1\nconst 𝒷 = “text”', 2, 12, 'curly quote'],
    ['a curly import', 'a.tsx', 'import a from ‘react’', 1, 15, 'straight quotes'],
    ['a curly attribute', 'a.tsx', 'export default <p id=“a”>“fine”</p>', 1, 22, 'curly quote'],
    ['a curly closing quote', 'a.tsx', "const a = 'text’\nexport default a", 1, 16, 'curly quote'],
    ['an invisible character', 'a.tsx', 'const a = 1\u200b', 1, 12, 'Delete it'],
    ['a name declared twice', 'a.tsx', 'let a\nlet a', 2, 5, 'already been declared'],
    ['JSX in .ts', 'a.ts', 'export default <p id="a">b</p>', 1, 19, 'end its name in .tsx'],
    ['types in .js', 'a.js', 'export default (a: string) => a', 1, 18, 'end its name in .tsx'],
    ['a constant that is assigned', 'a.tsx', "const a = 'é'; a = 2\nexport default a", 1, 16, 'constant'],
  ])('%s', async (_name, filename, source, line, column, text) => {
    const error = await refusalOf(compileSource(source, { filename }))
    expect(error.code).toBe('syntax-error')
    expect(error.diagnostics[0]).toEqual({ line, column, message: expect.stringContaining(text) })
    expect(error.message).toContain(`${filename}:${line}:${column} `)
  })

  test('curly quotes in text are not blamed for another error on their line', async () => {
    const error = await refusalOf(compileSource("const a = '“fine”' +* 2"))
    expect(error.message).not.toContain('curly')
  })
})

test.each(['export const plugin = definePlugin({})', 'module.exports = definePlugin({})'])(
  'no default export: %s',
  async (statement) => {
    const error = await refusalOf(compileSource(`import { definePlugin } from 'standin/plugin'\n${statement}`))
    expect(error).toMatchObject({ code: 'metadata-invalid', diagnostics: [{ line: 2 }] })
    expect(error.message).toContain('export default definePlugin')
  },
)

describe('embedded files', () => {
  const bytes = Buffer.alloc(2000, 7)
  const dataUrl = (type: string) => `data:${type};base64,${bytes.toString('base64')}`

  test('a large image becomes one asset, wherever it is written', async () => {
    const url = dataUrl('image/png')
    const compiled = await compileSource(`export default ['${url}', \`${url}\`, (<img src="${url}" />).props.src]`)
    expect(compiled.assets).toEqual([
      { name: expect.stringMatching(/^\w{32}\.png$/), contentType: 'image/png', content: bytes },
    ])
    expect([...(await exportsOf(compiled)).default]).toEqual(Array(3).fill(`/assets/${compiled.assets[0].name}`))
  })

  test.each([dataUrl('text/html'), dataUrl('image/svg+xml'), dataUrl('text/javascript'), 'data:image/png;base64,AAAA'])(
    'what could run script, and what is small, stays as it is: %#',
    async (url) => {
      const compiled = await compileSource(`export default '${url}'`)
      expect(compiled.assets).toEqual([])
      expect((await exportsOf(compiled)).default).toBe(url)
    },
  )
})
