import { expect, test } from 'vitest'
import { librariesOf, refusalOf, textOf } from '../compiler/support.js'
import { inspect, pluginWith } from './support.js'

async function sheetOf(fields: string, after = '', changes = {}) {
  const { manifest, assets } = await inspect(pluginWith(fields, after), changes)
  return textOf(assets.find(({ name }) => name === manifest.style.asset))
}

const FONT = 'https://fonts.example/css2?family=Inter:wght@400;700'

test('Tailwind is compiled from the classes in the file and in its libraries', async () => {
  const sheet = await sheetOf(
    `css: '@import "tailwindcss"; @theme { --color-brand: #123456 } .card { @apply rounded-xl }',
    points: { login: { component: () => <p className={\`md:p-4 \${wide ? 'w-1/2' : "after:content-['*']"} bg-brand \${tone}\`} /> } }`,
    `import { tone } from 'lib:ui'\nconst wide = Object.keys({ italic: true })`,
    { libraries: librariesOf({ 'ui@1.0.0': "export const tone = 'text-rose-700'" }) },
  )
  for (const part of [
    '.md\\:p-4',
    '.w-1\\/2',
    '.after\\:content-',
    '.italic',
    '.text-rose-700',
    '#123456',
    '--radius-xl',
  ]) {
    expect(sheet).toContain(part)
  }
  expect(sheet).not.toContain('.md\\:p-5')
})

test.each([
  ['@plugin "./plugin.js";', 'css-invalid', /would load code/],
  ['@config "/etc/tailwind.config.js";', 'css-invalid', /would load code/],
  ['@reference "/etc/hostname";', 'css-invalid', /is another file/],
  ['@import "tailwindcss/../../package.json";', 'import-unresolved', /standin pack/],
  ['a { @apply p-huge }', 'css-invalid', /p-huge/],
  ['@tailwind base;', 'css-invalid', /version 3/],
])('with Tailwind, %s is refused at its line', async (css, code, message) => {
  const error = await refusalOf(inspect(pluginWith(`css: \`@import "tailwindcss"; ${css}\``)))
  expect(error).toMatchObject({ code, message: expect.stringMatching(message), diagnostics: [{ line: 3 }] })
})

test("Tailwind's at-rules without its import get a warning that names it", async () => {
  const { warnings } = await inspect(pluginWith("css: '@tailwind utilities;'"))
  expect(warnings.map(({ message }) => message).join()).toContain('@import "tailwindcss"')
})

test.each([
  `@import url('${FONT}'); h1 { font-family: Inter }`,
  `h1 { font-family: Inter } @import url(${FONT});`,
  `@import 'tailwindcss'; @import '${FONT}';`,
])('%s names the capability that it needs, and with that imports the font first', async (css) => {
  expect(await refusalOf(inspect(pluginWith(`css: "${css}"`)))).toMatchObject({
    code: 'capability-not-granted',
    diagnostics: [{ line: 3, message: expect.stringContaining('"font:fonts.example"') }],
  })
  const sheet = await sheetOf(`css: "${css}", capabilities: ['font:fonts.example']`)
  expect(sheet.startsWith(`@import "${FONT}";:where(`)).toBe(true)
})

test('a plugin has a scope when it is isolated, or when its script makes styles', async () => {
  const withIsland = (body: string) =>
    pluginWith("capabilities: ['browser']", `export const Widget = island(() => { ${body} })`)
  const styleOf = async (source: string) => (await inspect(source)).manifest.style
  expect(await styleOf(pluginWith('isolated: true'))).toMatchObject({ isolated: true })
  expect(await styleOf(withIsland('return <style>{"a{top:0}"}</style>'))).toMatchObject({ inBrowser: true })
  expect(await styleOf(withIsland('return <p style={{ top: 0 }} />'))).toBeNull()
  expect((await refusalOf(inspect(pluginWith("isolated: 'yes'")))).message).toContain('true or false')
})
