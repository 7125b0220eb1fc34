import { join } from 'node:path'
import { expect, test } from 'vitest'
import { pluginSource } from '../support/host.js'
import { CLIENT_PAGE, expectOverrides, LAYOUT, NEXT, SERVER_PAGE, serveApp, useApp } from './app.js'
import { exec } from './install.js'

const app = useApp(['typescript', '@types/node', '@types/react', '@types/react-dom', 'zod'], {
  'tsconfig.json': JSON.stringify({
    compilerOptions: { strict: true, skipLibCheck: true, moduleResolution: 'bundler', paths: { '@/*': ['./src/*'] } },
    include: ['*.ts', 'src', '.next/types/**/*.ts'],
    exclude: ['node_modules'],
  }),
  'next.config.ts': `import type { NextConfig } from "next";

const nextConfig: NextConfig = { agentRules: false, experimental: { agentUpgrade: false } };

export default nextConfig;
`,
  'src/app/layout.tsx': LAYOUT.replace('{ children }', '{ children }: { children: React.ReactNode }'),
  'src/app/(site)/login/page.tsx': SERVER_PAGE,
  'src/app/counter/page.tsx': CLIENT_PAGE,
  'src/app/items/[id]/page.tsx': `'use client'
import { use } from 'react'

export default function Item({ params }: { params: Promise<{ id: string }> }) {
  return <h1>{'Item ' + use(params).id}</h1>
}
`,
})

const itemPoint = (field) => `import 'server-only'
import { definePage } from 'standin'
import { z } from 'zod'

export const itemPoint = definePage({
  id: 'item',
  route: '/items/[id]',
  description: 'One item',
  data: z.object({ ${field}: z.object({ label: z.string() }) }),
  sample: { ${field}: { label: 'A sample' } },
  load: ({ params }) => ({ ${field}: { label: 'Label of ' + params.id } }),
})
`

const ITEM_PLUGIN = pluginSource(
  'labels',
  'item: { component: ({ data }) => <><p>{data.item.label}</p><Original /></> }',
)

test('init and point add wire a TypeScript application with src, whose pages stay prerendered', async () => {
  await app.standin(['init'])
  app.write({ 'src/extension-points/item.ts': itemPoint('item') })
  for (const route of ['/login', '/counter', '/items/[id]']) await app.standin(['point', 'add', route])
  expect(JSON.parse(await app.standin(['doctor', '--json'])).problems).toBe(0)

  await app.build()
  expect(Object.keys(JSON.parse(app.read('.next/prerender-manifest.json')).routes)).toEqual(
    expect.arrayContaining(['/login', '/counter']),
  )
})

test('under next start, plugins replace a server page and a client page', async () => {
  await expectOverrides(await serveApp(app.root, [NEXT, 'start']))
})

test("an author works with the installed command and types, and doctor sees a change that breaks the author's plugin", async () => {
  const { host, shop, signedIn } = await serveApp(app.root, [NEXT, 'start'])
  app.write({ 'author/labels.tsx': ITEM_PLUGIN, 'author/wrong.tsx': ITEM_PLUGIN.replace('item.label', 'item.title') })
  const folder = join(app.root, 'author')
  await app.standin(['new', 'login'], signedIn, folder)
  const { stdout } = await exec(folder, ['../node_modules/.bin/tsc']).catch((failure) => failure)
  expect(stdout).toMatch(/^wrong\.tsx.*'title' does not exist.*\n$/)
  await app.standin(['check', 'labels.tsx'], {}, folder)
  await app.standin(['push', 'labels.tsx', '--activate'], signedIn, folder)
  expect((await shop.fetch('/items/7')).text).toMatch(/<p>Label of 7<\/p>.*<h1>Item 7<\/h1>/s)

  const doctor = () => app.standin(['doctor'], { STANDIN_DATA_DIR: host.settings.STANDIN_DATA_DIR })
  expect(await doctor()).toContain('0 problems; 1 live plugin tried.')
  app.write({ 'src/extension-points/item.ts': itemPoint('article') })
  await expect(doctor()).rejects.toMatchObject({
    code: 1,
    stdout: expect.stringContaining(`${shop.slug}: labels@1, live at item, would break`),
  })
})

test('under next dev too, and a point that is added meanwhile works without a restart', async () => {
  const served = await serveApp(app.root, [NEXT, 'dev'], { NODE_ENV: 'development' })
  await expectOverrides(served)

  app.write({ 'src/app/about/page.tsx': SERVER_PAGE })
  await app.standin(['point', 'add', '/about'])
  const { host, shop } = served
  const points = async () => (await host.api('GET', `${shop.base}/site`)).json?.points?.map(({ id }) => id)
  await expect.poll(points, { timeout: 120_000, interval: 500 }).toContain('about')
  await shop.install(pluginSource('about', 'about: { component: () => <h2>About us</h2> }'))
  await expect
    .poll(async () => (await shop.fetch('/about')).text, { timeout: 120_000, interval: 500 })
    .toContain('<h2>About us</h2>')
})
