import { expect, test } from 'vitest'
import { compileSource, exportsOf, refusalOf } from './support'

const libraries = {
  'ui@1.0.0': "export const name = 'ui 1.0'",
  'ui@1.2.0': "export const name = 'ui 1.2'",
  'ui@2.0.0': "export const name = 'ui 2.0'",
  'ui@3.0.0-beta.1': "export const name = 'ui beta'",
  'cards@1.0.0': "import { name as ui } from 'lib:ui@~1.0'\nexport const name: string = 'cards on ' + ui",
  'hen@1.0.0': "export * from 'lib:egg'",
  'egg@1.0.0': "export * from 'lib:hen'",
  'needy@1.0.0': "\nimport 'lib:gone'\nimport 'node:fs'",
}

test.each([
  ['lib:ui', 'ui 2.0', ['ui@2.0.0']],
  ['lib:ui@^1.0.0', 'ui 1.2', ['ui@1.2.0']],
  ['lib:ui@1.0.0', 'ui 1.0', ['ui@1.0.0']],
  ['lib:ui@>=3.0.0-beta', 'ui beta', ['ui@3.0.0-beta.1']],
  ['lib:cards@1', 'cards on ui 1.0', ['cards@1.0.0', 'ui@1.0.0']],
])('%s is pinned to the newest version that fits', async (specifier, value, pins) => {
  const compiled = await compileSource(`export { name as default } from '${specifier}'`, { libraries })
  expect((await exportsOf(compiled)).default).toBe(value)
  expect(compiled.libraries.map(({ name, version }) => `${name}@${version}`)).toEqual(pins)
  expect(JSON.parse(compiled.program.map).sources).toEqual(['a.tsx', ...pins.map((pin) => `lib:${pin}`)])
})

test('a library that two files import is evaluated once', async () => {
  const shared = {
    'state@1.0.0': 'export const list = []',
    'adds@1.0.0': "import { list } from 'lib:state'\nlist.push(1)",
  }
  const source = "import 'lib:adds'\nimport { list } from 'lib:state@1'\nexport default list.length"
  expect((await exportsOf(await compileSource(source, { libraries: shared }))).default).toBe(1)
})

test('missing, mismatched and circular libraries are all listed, on the imports that lead to them', async () => {
  const source = ['nope', 'ui@^4', 'hen', 'needy', 'ui@newest'].map((each) => `import 'lib:${each}'\n`).join('')
  const error = await refusalOf(compileSource(`${source}export default 1`, { libraries }))
  expect(error.code).toBe('import-unresolved')
  expect(error.message.split('\n')).toEqual(
    [
      /^a.tsx:1:8 .*no library "nope"/,
      /^a.tsx:2:8 .*has only 3.0.0-beta.1, 2.0.0, 1.2.0, 1.0.0/,
      /^a.tsx:3:8 .*circular: lib:hen@1.0.0 → lib:egg@1.0.0 → lib:hen@1.0.0/,
      /^a.tsx:4:8 needs lib:needy@1.0.0, which at 3:8 imports "node:fs"/,
      /^a.tsx:4:8 needs lib:needy@1.0.0, which at 2:8 imports "lib:gone"/,
      /^a.tsx:5:8 .*Write it like "lib:ui@\^1.2.0"/,
    ].map((pattern) => expect.stringMatching(pattern)),
  )
})

test('a name that the library does not export is refused with its place', async () => {
  const error = await refusalOf(compileSource("\nimport { nmae } from 'lib:ui'\nexport default nmae", { libraries }))
  expect(error).toMatchObject({ code: 'import-unresolved', diagnostics: [{ line: 2, column: 10 }] })
  expect(error.message).toMatch(/"lib:ui@2.0.0".*"nmae".*Did you mean.*"name"/)
})
