import { expect, test } from 'vitest'
import { plugin, useSite } from './site.js'

const { author } = useSite()
const CLEAN = plugin('cafe', 'home: { component: () => <h1>Café crème</h1> }', "description: 'Déjà vu'")
const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')

test.each([
  ['UTF-8 with a byte-order mark', 'a.tsx', `\uFEFF${CLEAN}`],
  ['UTF-16 LE', 'a.tsx', utf16(CLEAN)],
  ['UTF-16 BE', 'a.tsx', utf16(CLEAN).swap16()],
  ['Windows-1252', 'a.jsx', Buffer.from(CLEAN, 'latin1')],
  ['CRLF, under an odd name', 'Página & Login #(2).TSX', CLEAN.replaceAll('\n', '\r\n')],
])('%s passes check, and push finds it the same as the clean file', async (_what, name, content) => {
  const { must, json, upload } = await author({ [name]: content })
  await Promise.all([must(['types']), upload(CLEAN, name)])
  const [checked, pushed] = await Promise.all([json(['check', name]), json(['push', name])])
  expect(checked).toMatchObject({ exit: 0, manifest: { description: 'Déjà vu' } })
  expect(pushed).toMatchObject({ exit: 0, version: 1, created: false })
})

test('the files of a project may each be saved in another way', async () => {
  const { must, visit } = await author({
    'My Plugin/Index (2).TSX': utf16(
      `import { a } from './a'\r\nimport { b } from './b'\r\n${plugin('a', 'home: { component: () => <p>é{a}{b}</p> }')}`,
    ),
    'My Plugin/a.ts': Buffer.from("export const a = 'à'", 'latin1'),
    'My Plugin/b.js': '\uFEFFexport const b = <b>ü</b>\r\n',
  })
  await must(['push', 'My Plugin/Index (2).TSX', '--activate'])
  expect(await visit()).toMatch(/é.*à.*<b>ü<\/b>/)
})
