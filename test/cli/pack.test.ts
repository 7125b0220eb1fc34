import { expect, test } from 'vitest'
import { workspace } from '../support/command.js'
import { fetchLocal } from '../support/http.js'
import { plugin, useSite } from './site.js'

const { site, author } = useSite()

const PNG = Buffer.concat([Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'), Buffer.alloc(2000, 0xff)])

const PROJECT = {
  'tsconfig.json': '{ "compilerOptions": { "jsx": "react-jsx", "paths": { "@/*": ["./src/*"] } } }',
  'src/index.tsx': `import 'server-only'
import { definePlugin } from 'standin/plugin'
import { Counter } from '@/parts/counter'
import { Faq } from '@/parts/faq'
import { Badge } from 'old-badge'
import logo from './logo.png'
import classes from './page.module.css'
import './tailwind.css'

export default definePlugin({
  name: 'project',
  capabilities: ['browser'],
  css: 'h1 { letter-spacing: 7px }',
  points: {
    home: {
      loader: () => 'SERVER-ONLY'.length,
      component: ({ loaded }) => <main className={classes.page}><img src={logo} alt="" /><Badge /><Faq /><Counter start={loaded} /></main>,
    },
  },
})`,
  'src/parts/counter.tsx': `'use client'
import { Plus } from 'lucide-react'
import { Switch } from 'radix-ui'
import { useState } from 'react'
import { island } from 'standin/plugin'
import { Badge } from 'old-badge'

export const Counter = island(function Counter({ start }: { start: number }) {
  const [count, setCount] = useState(start)
  return <div><button type="button" onClick={() => setCount(count + 1)}><Plus />{'Count ' + count}</button><Switch.Root /><Badge /></div>
})`,
  'src/parts/faq.tsx': `import { cva } from 'class-variance-authority'
import Link from 'next/link'
import { Accordion } from 'radix-ui'

const item = cva('item', { variants: { big: { true: 'md:p-4' } } })
export const Faq = () => (
  <Accordion.Root type="single" defaultValue="a">
    <Accordion.Item value="a" className={item({ big: true })} onMouseEnter={() => {}}>
      <Accordion.Trigger>Question</Accordion.Trigger>
      <Accordion.Content><Link href="/login">Answer</Link></Accordion.Content>
    </Accordion.Item>
  </Accordion.Root>
)`,
  'node_modules/old-badge/index.js': `const React = require('react')
exports.Badge = () => React.createElement('mark', null, React.useState('CommonJS')[0])`,
  'src/logo.png': PNG,
  'src/brand.woff2': Buffer.alloc(100, 0xfe),
  'src/page.module.css': `@font-face { font-family: Brand; src: url(./brand.woff2) }
.page { font-family: Brand; background: url(/img/paper.png) }
.page::after { content: '\`\${not code}' }`,
  'src/tailwind.css': `@layer theme, utilities;
@layer theme { :root, :host { --spacing: 0.25rem } }
@layer utilities { .md\\:p-4 { @media (width >= 48rem) { padding: calc(var(--spacing) * 4) } } }
@property --tw-shadow { syntax: "*"; inherits: false }`,
}

test('a project with packages, aliases, CSS, images and an island becomes one file that works', async () => {
  const { must, json, read, install, visit, tenant } = await author(PROJECT)
  install('radix-ui', 'lucide-react', 'class-variance-authority')
  await must(['types'])
  expect(await json(['pack', 'src/index.tsx'])).toMatchObject({ exit: 0, file: 'dist/index.jsx', warnings: [] })
  expect(read('dist/index.jsx')).toContain('// parts/counter.tsx')
  expect(read('dist/index.jsx')).toContain('<main className=')
  await must(['check', 'dist/index.jsx', '--no-pack'])

  const { manifest } = await json(['push', 'dist/index.jsx', '--activate', '--grant', 'browser'])
  expect(manifest.browser.islands).toEqual(expect.arrayContaining(['Counter', 'AccordionTrigger']))
  const page = await visit()
  for (const part of [
    'page_page',
    '<mark>CommonJS</mark>',
    'item md:p-4',
    'Answer',
    'Count 11',
    'lucide-plus',
    '.png',
  ]) {
    expect(page).toContain(part)
  }

  const asset = async (name) => {
    const path = site.server.assetUrl(site.server.lookup.bySlug(tenant).id, name)
    return (await fetchLocal(`http://${tenant}.localhost:${site.port}${path}`)).text()
  }
  const css = await asset(manifest.style.asset)
  expect(css).toMatch(/\.woff2.*\/img\/paper\.png.*`\$\{not code\}.*\.md\\:p-4.*letter-spacing:7px/s)
  expect(await asset(manifest.browser.asset)).not.toContain('SERVER-ONLY')

  // Pushing the entry packs it too, to the same bytes from any folder.
  expect(await json(['push', 'index.tsx'], { cwd: 'src' })).toMatchObject({ version: 1, created: false })
})

test.each([
  ['kept as JSX', '<p>'],
  ['compiled for its handlers', '<p onClick={() => {}}>'],
])("a refusal of a project points into the author's own file, %s", async (_how, tag) => {
  const { json } = await author({
    'index.tsx': `import { Name } from './my parts/name'\n${plugin('a', 'product: { component: Name }')}`,
    'my parts/name.tsx': `type Props = { data: any }\n\nexport const Name = ({ data }: Props) => ${tag}{data.item.name}</p>`,
  })
  expect(await json(['push', 'index.tsx'])).toMatchObject({
    exit: 1,
    error: { detail: expect.stringMatching(/^my parts\/name\.tsx:3:\d+ fails/), diagnostics: [{ line: 3 }] },
  })
  expect((await json(['push', 'index.tsx', '--no-pack'])).error.code).toBe('import-unresolved')
})

test('every import that cannot be packed is listed with its place', async () => {
  const { json, has } = workspace({
    'a.tsx': `import './b'\nimport 'next/headers'\n${plugin('a')}`,
    'b.ts': "/* é */ import 'node:fs'\nimport 'not-installed'",
  })
  const { exit, error } = await json(['pack', 'a.tsx'])
  expect([exit, error.code, has('dist')]).toEqual([1, 'import-unresolved', false])
  expect(error.diagnostics).toMatchObject([
    { file: 'a.tsx', line: 2, message: expect.stringContaining('does not work in a plugin') },
    { file: 'b.ts', line: 1, column: 16, message: expect.stringContaining('without Node') },
    { file: 'b.ts', line: 2, message: expect.stringContaining('install the package') },
  ])
})

test("pack never writes over one of the plugin's own files", async () => {
  const { run, read } = workspace({ 'a.jsx': plugin('a') })
  expect((await run(['pack', 'a.jsx', '--out', 'a.jsx'])).code).toBe(2)
  expect(read('a.jsx')).toBe(plugin('a'))
})
