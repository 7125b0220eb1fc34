import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { DEFAULT_LIMITS } from '../../lib/common/limits'
import { decode, isPluginFilename } from '../../lib/compiler/decode'
import { SAVED_AS, windows1252 } from './encodings'
import { refusalOf } from './support'

const TEXT = "const a = 'Café – 5 €'\nexport default a\n"
const read = (bytes: Uint8Array, filename = 'a.tsx') => decode(filename, bytes, DEFAULT_LIMITS)
const latin1 = (text: string) => Buffer.from(text, 'latin1')

test.each(Object.entries({ ...SAVED_AS, 'Windows-1252': windows1252 }))('%s gives the same text', (_name, save) => {
  expect(read(save(TEXT))).toBe(TEXT)
})

test('a replacement character that the author wrote is kept', () => {
  expect(read(Buffer.from("'\uFFFD'"))).toBe("'\uFFFD'")
})

test.each([
  ['nothing', Buffer.alloc(0), 'file-empty', 'is empty'],
  ['white space', SAVED_AS['UTF-16 LE'](' \r\n'), 'file-empty', 'is empty'],
  ['a zip', latin1('PK\x03\x04\x14\0'), 'file-type', 'zip archive'],
  ['a gzip', gzipSync(TEXT), 'file-type', 'gzip archive'],
  ['a PNG', latin1('\x89PNG\r\n\x1a\n'), 'file-type', 'PNG image'],
  ['a JPEG', latin1('\xff\xd8\xff\xe0'), 'file-type', 'JPEG image'],
  ['rich text', latin1('{\\rtf1\\ansi export default}'), 'file-type', 'rich text'],
  ['a saved web page', latin1('<!DOCTYPE html><html>'), 'file-type', 'HTML page'],
  ['other binary data', latin1('\x7fELF\x02\x01\x01\0\0'), 'file-type', 'binary data'],
  ['UTF-32', latin1('\xff\xfe\0\0a\0\0\0'), 'file-encoding', 'Save it as UTF-8'],
  ['UTF-16 that is cut off', SAVED_AS['UTF-16 LE']('abc').subarray(0, -1), 'file-encoding', 'not UTF-16LE'],
])('%s is refused', async (_name, bytes, code, text) => {
  const error = await refusalOf(() => read(bytes))
  expect(error).toMatchObject({ code, diagnostics: [{ line: 1, message: expect.stringContaining(text) }] })
})

test('a stray byte in UTF-8 is refused with its place, not read as another encoding', async () => {
  const bytes = Buffer.concat([Buffer.from("// é ü\nconst a = '"), Buffer.of(0xe9), Buffer.from("'")])
  expect(await refusalOf(() => read(bytes))).toMatchObject({
    code: 'file-encoding',
    diagnostics: [{ line: 2, column: 12 }],
  })
})

test('the name must end like a source file, in any letter case', async () => {
  expect(read(Buffer.from(TEXT), 'Login Page (2).TSX')).toBe(TEXT)
  expect((await refusalOf(() => read(Buffer.from(TEXT), 'login.tsx.txt'))).message).toContain('End its name in .tsx')
})

test('a file at the limit passes, and one byte more is refused', async () => {
  const full = Buffer.alloc(DEFAULT_LIMITS.fileBytes, ';')
  expect(read(full)).toHaveLength(full.length)
  const error = await refusalOf(() => read(Buffer.concat([full, Buffer.from(';')])))
  expect(error).toMatchObject({ code: 'too-large', limit: 'fileBytes' })
})

test('editor leftovers are not plugins', () => {
  const leftovers = ['.a.tsx.swp', 'a.tsx~', '.DS_Store', '._a.tsx', '.#a.tsx', '#a.tsx#', '~$a.tsx', 'site.d.ts']
  expect([...leftovers, 'Login Page (2).TSX', 'a.mjs'].filter(isPluginFilename)).toEqual([
    'Login Page (2).TSX',
    'a.mjs',
  ])
})
