import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { workspace } from '../support/command.js'
import { plugin, useSite } from './site.js'

const { site, author } = useSite()
const PAGE = 'export default function Page() { return null }\n'

const productPoint = (field) => `import { definePage } from 'standin'
import { z } from 'zod'
export const productPoint = definePage({
  id: 'product', route: '/products/[id]', description: 'One product',
  data: z.object({ ${field}: z.object({ name: z.string() }) }),
  sample: { ${field}: { name: 'Tea' } },
  load: () => ({ ${field}: { name: 'Tea' } }),
})`

async function host(files = {}) {
  const app = workspace({
    '.gitignore': '.data',
    'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./*"] } } }',
    'app/products/[id]/page.tsx': PAGE,
    'extension-points/product.ts': productPoint('product'),
    ...files,
  })
  app.install('standin', 'zod', 'react')
  await app.must(['init'])
  await app.must(['point', 'add', '/products/[id]'])
  return app
}

const messages = ({ checks }, level = 'problem') =>
  checks.flatMap(({ findings }) => findings.filter((finding) => finding.level === level).map(({ message }) => message))

test('a configuration that imports what only Next can load is read all the same', async () => {
  const { json, read, write, has } = await host({
    '.env': 'SHOP=tea\nSHOP_URL=https://$SHOP.example',
    'node_modules/needs-bundler/index.js': "require('./style.css')",
    'node_modules/needs-bundler/style.css': '.a { color: red }',
    'node_modules/computed/index.js': "exports['conn' + 'ect'] = () => setInterval(() => {}, 1000)",
    'shop.tsx': `import 'server-only'
import './global.css'
import { connect } from 'computed'
import { Base, setUp } from 'needs-bundler'
import { Inter } from 'next/font/google'
import { currentTenant } from 'standin/next'
import logo from './logo.png'
import classes from './shop.module.css'
console.log('Connected', await Promise.resolve(connect()))
if (process.env.SHOP_URL !== 'https://tea.example') throw new Error('The .env file was not read')
export const all = [Inter({}).className, setUp().a.b, class extends Base {}, currentTenant, \`\${logo.src} \${classes.a}\`, <p />]`,
    'global.css': '@import "tailwindcss";',
    'shop.module.css': '',
    'logo.png': '',
  })
  write({ 'standin.config.ts': `import '@/shop'\n${read('standin.config.ts')}` })
  const report = await json(['doctor'])
  expect(messages(report)).toEqual([])
  expect(messages(report, 'warning')).toEqual([
    expect.stringContaining('needs-bundler'),
    expect.stringContaining('no database'),
  ])
  expect([report.exit, has('.data')]).toEqual([0, false])
})

test('doctor names each thing that is miswired', async () => {
  const { json, read, write, root } = await host()
  rmSync(join(root, 'app/standin'), { recursive: true })
  write({
    '.env.local': 'STANDIN_WORKERS=many',
    'next.config.ts': 'export default {}',
    'proxy.ts': `export function proxy() {}\n${read('proxy.ts')}`.replace(
      /'\/:standin.*'/,
      "['/account/:path*', { source: '/login' }]",
    ),
    'app/api/standin/[...path]/route.ts': read('app/api/standin/[...path]/route.ts').replace(', handle as PUT', ''),
    'app/products/layout.tsx': `export const dynamic = 'force-static'\n${PAGE}`,
    'app/about/page.tsx': "import { extensible } from 'standin/next'\nexport default extensible(point, Page)",
    'app/login/page.tsx': PAGE,
    'extension-points/product.ts': productPoint('product').replace('load:', 'access: () => true, load:'),
    'app/terms/page.tsx': `import { Slot } from 'standin/next'\nexport const dynamic = 'force-static'\n${PAGE}`,
    'standin.config.ts': read('standin.config.ts').replace(
      '[productPoint]',
      "[productPoint, { kind: 'page', id: 'login', route: '/login' }, { kind: 'page', id: 'me', route: '/account/me' }]",
    ),
  })
  const report = await json(['doctor', '--no-trial'])
  const expected = [
    'STANDIN_WORKERS must be',
    'next.config.ts does not use Standin',
    'exports both "proxy" and a default',
    'leaves out requests for /products/[id]',
    'no route handler in app/standin/[[...path]]',
    'does not export "handle" as PUT',
    'needs app/login/page.tsx to be extensible',
    'has the route /account/me, which no page has',
    'no point in standin.config has the route /about',
    'hides the visitor from the access rule of "product"',
    'keeps plugins from the slots of app/terms/page.tsx',
  ]
  expect(messages(report)).toEqual(expected.map((text) => expect.stringContaining(text)))
  expect(report.exit).toBe(1)
})

test('a configuration that cannot be loaded is a problem, and the other checks still run', async () => {
  const { json } = workspace({
    'app/page.tsx': PAGE,
    'standin.config.ts': "console.error('Set API_KEY'); process.exit(1)",
    'proxy.ts': 'export function proxy() {}',
    'next.config.ts': 'export default {',
  })
  expect(messages(await json(['doctor'])).join('\n')).toMatch(
    /Set API_KEY.*next\.config\.ts:1:.*proxy\.ts does not use Standin/s,
  )
})

test("doctor lists the live plugins that a change of a point's data would break, and changes nothing", async () => {
  const [reader, other] = [await author(), await author()]
  await reader.upload(plugin('reader', 'product: { component: ({ data }) => data.product.name }'))
  await other.upload(plugin('other', 'product: { component: () => null }'))
  await other.upload(plugin('not-live', 'product: { component: ({ data }) => data.product.name }'))
  await reader.activate('product', { name: 'reader' })
  await other.activate('product', { name: 'other' })
  const audit = await site.api('GET /audit')
  const { json, write } = await host({ '.env': `STANDIN_DATA_DIR=${site.dataDir}` })
  expect(await json(['doctor'])).toMatchObject({ exit: 0, tried: 2, broken: [] })

  write({ 'extension-points/product.ts': productPoint('item') })
  const broken = [{ tenant: reader.tenant, name: 'reader', version: 1, points: ['product'], code: 'trial-failed' }]
  expect(await json(['doctor'])).toMatchObject({ exit: 1, tried: 2, broken })
  expect(await site.api('GET /audit')).toEqual(audit)
})

test.each([
  ['Next 15.5.7 ignores proxy.ts', { 'proxy.ts': "import { createProxy } from 'standin/next/proxy'" }],
  ['runs on the Edge runtime', { 'middleware.ts': 'export default createProxy()' }],
  ['Standin starts from your instrumentation file', { 'instrumentation.ts': 'export function register() {}' }],
])('on Next 15 doctor finds: %s', async (text, files) => {
  const { json, write } = await host({ 'node_modules/next/package.json': '{ "version": "15.5.7" }' })
  write(files)
  expect(messages(await json(['doctor', '--no-trial']))).toEqual([expect.stringContaining(text)])
})

test('a point whose page Next caches gets a note, and no problem', async () => {
  const { json } = await host({ 'app/products/layout.tsx': `export const revalidate = 60\n${PAGE}` })
  const report = await json(['doctor', '--no-trial'])
  expect(report.exit).toBe(0)
  expect(messages(report, 'note')).toEqual([expect.stringContaining('depends on the visitor renders at each request')])
})

test('a compiler that cannot start is a problem, with its cause', async () => {
  const { json } = await host()
  const report = await json(['doctor', '--no-trial'], { env: { ESBUILD_BINARY_PATH: '/bin/false' } })
  expect(messages(report)[0]).toMatch(/^A plugin cannot be uploaded here.*The service was stopped|EPIPE/s)
})
