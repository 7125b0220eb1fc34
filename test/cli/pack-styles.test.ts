import { expect, test } from 'vitest'
import { fetchLocal } from '../support/http.js'
import { useSite } from './site.js'

const { site, author } = useSite()

const entry = (top: string, jsx: string) => `import { definePlugin } from 'standin/plugin'
${top}
export default definePlugin({ name: 'styled', points: { home: { component: () => ${jsx} } } })`

/** Pushes the project, and gives its page and its stylesheet. */
async function pushed(files) {
  const { json, visit, tenant } = await author(files)
  const { manifest, error } = await json(['push', 'src/plugin.tsx', '--activate'])
  expect(error).toBeUndefined()
  const path = site.server.assetUrl(site.server.lookup.bySlug(tenant).id, manifest.style.asset)
  const url = `http://${tenant}.localhost:${site.port}${path}`
  return { html: await visit(), css: await (await fetchLocal(url)).text() }
}

test("a project's Tailwind CSS is packed as it is, with its imports, plugins and CSS modules", async () => {
  const { css } = await pushed({
    'src/plugin.tsx': entry("import './app.css'\nimport { Card } from './card'", '<Card />'),
    'src/card.tsx': `import own from './card.module.css'
export const Card = () => <p className={own.card + ' bg-brand wiggle shout lg:grid-cols-[1fr_2fr]'} />`,
    'src/unused.tsx': 'export const look = "bg-lime-300"',
    'src/card.module.css': '@reference "./app.css"; .card { @apply underline }',
    'src/app.css': '@import "tailwindcss"; @import "motions"; @import "./theme/brand.css"; @plugin "./shout.cjs";',
    'src/theme/brand.css': '@theme { --color-*: initial; --color-brand: #123456 } b { background: url(dot.png) }',
    'src/theme/dot.png': Buffer.alloc(10),
    'src/shout.cjs':
      'module.exports = ({ addUtilities }) => addUtilities({ ".shout": { textTransform: "uppercase" } })',
    'node_modules/motions/package.json': '{ "exports": { ".": { "style": "./all.css" } } }',
    'node_modules/motions/all.css': '@utility wiggle { rotate: 3deg }',
  })
  for (const part of ['#123456', 'rotate:3deg', 'uppercase', '1fr 2fr', 'text-decoration-line:underline', '.png']) {
    expect(css).toContain(part)
  }
  expect(css).not.toContain('lime')
})

test('what Tailwind cannot compile is refused with its file', async () => {
  const { json } = await author({ 'plugin.tsx': entry("import './a.css'", '<p />'), 'a.css': '.a { @apply p-huge }' })
  expect(await json(['pack', 'plugin.tsx'])).toMatchObject({
    error: { code: 'css-invalid', detail: expect.stringMatching(/^a\.css:1:1 .*p-huge/) },
  })
})

test('next/font/local gives a class, a variable and a style that all name the embedded font', async () => {
  const { html, css } = await pushed({
    'src/plugin.tsx': entry(
      "import { body, title } from './fonts'",
      '<p className={title.className + " " + body.variable} style={body.style} />',
    ),
    'src/fonts/index.ts': `import localFont from 'next/font/local'
export const title = localFont({ src: './a.woff2', weight: '700' })
export const body = localFont({
  src: [{ path: 'a.woff2' }, { path: './b.woff2', style: 'italic' }], variable: '--font-body', fallback: ['serif'],
})`,
    'src/fonts/a.woff2': Buffer.alloc(10, 1),
    'src/fonts/b.woff2': Buffer.alloc(10, 2),
  })
  const [title, body] = html.match(/standin-font-\w+/g)
  expect(html).toContain(`"fontFamily":"'${body}', serif"`)
  expect(css.match(new RegExp(`@font-face\\{font-family:"${body}";src:url\\("?/api[^)]+\\.woff2`, 'g'))).toHaveLength(2)
  expect(css).toMatch(new RegExp(`\\.${title}[^{]*\\{font-family:"?${title}"?;font-weight:700`))
  expect(css).toMatch(new RegExp(`\\.${body}-variable[^{]*\\{--font-body:"${body}", ?serif`))
})

test.each([
  ["localFont({ src: './gone.woff2' })", 'was not found'],
  ["localFont({ src: ['a'].join() })", 'as literals'],
])('%s is refused', async (call, reason) => {
  const top = `import localFont from 'next/font/local'\nconst font = ${call}`
  const { run } = await author({ 'plugin.tsx': entry(top, '<p className={font.className} />') })
  expect(await run(['pack', 'plugin.tsx'])).toMatchObject({ code: 1, stderr: expect.stringContaining(reason) })
})
