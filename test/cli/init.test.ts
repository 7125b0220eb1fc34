import { expect, test } from 'vitest'
import { workspace } from '../support/command.js'

const PAGE = 'export default function Page() { return null }\n'
const ENTRY = "'/:standin((?!_next/|api/).*)?'"
const IMPORT = "import { createProxy } from 'standin/next/proxy'\n"
const ON_NODE = "export const config = { runtime: 'nodejs' }\n"
const around = (name, matcher = '') => `export default createProxy(${name}, { ${matcher}skipStandinRoutes: true })\n`
const MATCHED = 'matcher: config.matcher, '

function host(version, files = {}, env = {}) {
  const app = workspace({ 'node_modules/next/package.json': JSON.stringify({ version }), ...files }, env)
  if (!Object.keys(files).some((file) => file.startsWith('src/app/'))) app.write({ 'app/page.js': PAGE })
  app.install('standin')
  return app
}

/** Runs `init`, whose `doctor` must find nothing, and gives the file's new text. */
async function wired(version, file, before) {
  const { json, read } = host(version, { [file]: before })
  expect(await json(['init'])).toMatchObject({ exit: 0, doctor: { problems: 0 } })
  return read(file)
}

test.each([
  ['16.5.2', { 'src/app/page.tsx': PAGE, 'tsconfig.json': '{}' }, ['src/proxy.ts'], 'src/', 'ts', 'ts'],
  ['16.4.0', {}, ['proxy.js', 'instrumentation.js'], '', 'js', 'mjs'],
  ['15.5.7', {}, ['middleware.js', 'instrumentation.js'], '', 'js', 'mjs'],
])('init wires an application on Next %s, and a second run changes nothing', async (...row) => {
  const [version, files, conventions, src, extension, ofNext] = row
  const { json, must, snapshot } = host(version, files)
  const report = await json(['init'])
  expect(report.files.map(({ file }) => file)).toEqual([
    `standin.config.${extension}`,
    `next.config.${ofNext}`,
    ...conventions,
    `${src}app/standin/[[...path]]/route.${extension}`,
    `${src}app/api/standin/[...path]/route.${extension}`,
    '.gitignore',
  ])
  expect(report).toMatchObject({ todo: [], doctor: { problems: 0 } })
  const before = snapshot()
  expect(await must(['init'])).not.toMatch(/Created|Edited/)
  expect(snapshot()).toEqual(before)
})

test('init shows the lines that it changed, mends the mounts of the first release, and ends with doctor', async () => {
  const mount = `import { handle } from 'standin/next/server'

export const dynamic = 'force-dynamic'
export { handle as DELETE, handle as GET, handle as PATCH, handle as POST, handle as PUT }
`
  const { must, read } = host('16.5.2', {
    '.gitignore': 'node_modules\r\n.database',
    'next.config.mjs': 'export default { cacheComponents: true }\n',
    'app/standin/[[...path]]/route.js': mount,
  })
  const output = await must(['init'])
  expect(output).toContain('Edited next.config.mjs\n    - export default { cacheComponents: true }\n    + import')
  expect(output).toMatch(/Running standin doctor:.*ok +the compiler.*0 problems/s)
  expect(read('app/standin/[[...path]]/route.js')).toBe(mount.replace(/export const.*\n/, ''))
  expect(read('.gitignore')).toMatch(/^node_modules\r\n\.database\r\n\r\n#.*\r\n\.data\r\n$/)
})

test('new files get an extension that pageExtensions allows', async () => {
  const { json } = host('16.0.0', {
    'tsconfig.json': '{}',
    'next.config.mjs': "export default { pageExtensions: ['mdx', 'page.tsx'] }",
    'app/page.page.tsx': PAGE,
  })
  const { files, doctor } = await json(['init'])
  expect(files.slice(2, 5).map(({ file }) => file)).toEqual([
    'proxy.page.tsx',
    'instrumentation.page.tsx',
    'app/standin/[[...path]]/route.page.tsx',
  ])
  expect(doctor.problems).toBe(0)
  expect((await json(['point', 'add', '/'])).files.at(-1)).toEqual({ file: 'app/page.page.tsx', did: 'edited' })
})

test.each([
  [
    'next.config.ts',
    'import type { NextConfig } from "next";\n\nconst config: NextConfig = {};\n\nexport default config;\n',
    'import type { NextConfig } from "next";\nimport { withStandin } from "standin/next/config";\n\nconst config: NextConfig = {};\n\nexport default withStandin(config);\n',
  ],
  [
    'next.config.js',
    '// @ts-check\r\nmodule.exports = withMdx({})\r\n',
    "// @ts-check\r\nconst { withStandin } = require('standin/next/config')\r\n\r\nmodule.exports = withStandin(withMdx({}))\r\n",
  ],
  [
    'next.config.js',
    'module.exports = {}\nmodule.exports = withSentry(module.exports)\n',
    "const { withStandin } = require('standin/next/config')\n\nmodule.exports = {}\nmodule.exports = withSentry(module.exports)\n\nmodule.exports = withStandin(module.exports)\n",
  ],
  [
    'next.config.mjs',
    'export default async function (phase) {}\n',
    "import { withStandin } from 'standin/next/config'\n\nasync function nextConfig(phase) {}\n\nexport default withStandin(nextConfig)\n",
  ],
])('the export of %s is wrapped in the style of the file (%#)', async (file, before, after) => {
  expect(await wired('16.5.2', file, before)).toBe(after)
})

test.each([
  ['proxy.ts', 'export function proxy() {}\n', `${IMPORT}\nfunction proxy() {}\n\n${around('proxy')}`],
  [
    'proxy.ts',
    'export default async function () {}\nexport const config = { matcher: "/admin/:path*" };\n',
    `${IMPORT.replaceAll("'", '"').trim()};\n\nasync function hostProxy() {}\nexport const config = { matcher: [${ENTRY.replaceAll("'", '"')}, "/admin/:path*"] };\n\n${around('hostProxy', MATCHED).trim()};\n`,
  ],
  [
    'proxy.js',
    "export const proxy = auth(() => {})\nexport default proxy\nexport const config = {\n  matcher: [\n    // Pages\n    { source: '/a', missing: [] },\n  ],\n}\n",
    `${IMPORT}\nconst proxy = auth(() => {})\nexport const config = {\n  matcher: [\n    ${ENTRY},\n    // Pages\n    { source: '/a', missing: [] },\n  ],\n}\n\n${around('proxy', MATCHED)}`,
  ],
  [
    'middleware.ts',
    "export default clerkMiddleware()\nexport const config = { matcher: ['/a'] } satisfies Config\n",
    `${IMPORT}\nconst hostProxy = clerkMiddleware()\nexport const config = { runtime: 'nodejs', matcher: [${ENTRY}, '/a'] } satisfies Config\n\n${around('hostProxy', MATCHED)}`,
  ],
  [
    'middleware.ts',
    "export { auth as middleware } from '@/auth'\n",
    `${IMPORT}import { auth as hostProxy } from '@/auth'\n\n${ON_NODE}\n${around('hostProxy')}`,
  ],
  [
    'middleware.js',
    "export { default } from 'next-auth/middleware'\n",
    `${IMPORT}import hostProxy from 'next-auth/middleware'\n\n${ON_NODE}\n${around('hostProxy')}`,
  ],
  [
    'middleware.ts',
    "export const { auth: middleware, signIn } = NextAuth({})\nexport const runtime = 'nodejs'\n",
    `${IMPORT}\nconst { auth: middleware, signIn } = NextAuth({})\nexport { signIn }\nexport const runtime = 'nodejs'\n\n${around('middleware')}`,
  ],
  [
    'middleware.js',
    'module.exports = { middleware() {} }\n',
    `${IMPORT}\nconst host = { middleware() {} }\n\n${ON_NODE}\n${around('host.middleware')}`,
  ],
  [
    'middleware.js',
    'exports.middleware = () => {}\n',
    `${IMPORT}\nconst hostProxy = () => {}\n\n${ON_NODE}\n${around('hostProxy')}`,
  ],
])('an existing %s is composed (%#)', async (file, before, after) => {
  expect(await wired(file.startsWith('proxy') ? '16.5.2' : '15.5.7', file, before)).toBe(after)
})

const REGISTER = "import { register as registerStandin } from 'standin/next/instrumentation'\n"
const both = (own) =>
  `async function registerAll() {\n  await ${own}()\n  await registerStandin()\n}\n\nexport { registerAll as register }\n`

test.each([
  [
    'export function register() {}\nexport const onRequestError = capture\n',
    `${REGISTER}\nfunction register() {}\nexport const onRequestError = capture\n\n${both('register')}`,
  ],
  [
    "export { register } from './otel'\n",
    `${REGISTER}import { register as registerHost } from './otel'\n\n${both('registerHost')}`,
  ],
  [
    'export const onRequestError = capture\n',
    "export const onRequestError = capture\n\nexport { register } from 'standin/next/instrumentation'\n",
  ],
])('the instrumentation %j is composed', async (before, after) => {
  expect(await wired('16.2.0', 'instrumentation.ts', before)).toBe(after)
})

const GUARD = 'export function middleware() {}\n'

test.each([
  ['Next 15.5.7 ignores proxy.ts', { 'proxy.ts': `${IMPORT}export default createProxy()` }],
  ['that Next cannot read', { 'middleware.ts': `${GUARD}export const config = { matcher: paths }` }],
  ['that Next cannot read', { 'middleware.ts': "export { middleware, config } from './guard'" }],
  ['asks for the runtime', { 'middleware.ts': `${GUARD}export const runtime = 'experimental-edge'` }],
  ['does not plainly export one function', { 'middleware.ts': "export * from './guard'" }],
  ['does not plainly export one function', { 'middleware.js': 'module.exports = { middleware, config }' }],
  ['middleware.ts:1:', { 'middleware.ts': 'export function (' }],
  ['Rename it to src/middleware.js', { 'middleware.js': GUARD, 'src/app/page.js': PAGE }],
  ['does not plainly export "register"', { 'instrumentation.ts': "export * from './otel'" }],
  ["is in Standin's way", { 'app/standin/page.js': PAGE }],
])('where init cannot be sure it changes nothing, and says: %s', async (advice, files) => {
  const { json, snapshot } = host('15.5.7', files)
  const before = snapshot()
  expect(await json(['init'])).toMatchObject({ exit: 1, todo: [expect.stringContaining(advice)] })
  expect(snapshot()).toEqual(before)
})

test.each([
  ['Next 14.2.5', '14.2.5', {}, {}],
  ['Next 15.4.9', '15.4.9', {}, {}],
  ['Next 17.0.0-canary.1', '17.0.0-canary.1', {}, {}],
  ['cannot run on Vercel', '16.5.2', {}, { VERCEL: '1' }],
  ['cannot run on OpenNext', '16.5.2', { 'package.json': '{"scripts":{"build":"opennextjs-cloudflare build"}}' }, {}],
  ["output: 'export'", '16.5.2', { 'next.config.mjs': "export default { output: 'export' }" }, {}],
])('init and doctor refuse with "%s", and nothing is changed', async (named, version, files, env) => {
  const { run, snapshot } = host(version, files, env)
  const before = snapshot()
  expect(await run(['init'])).toMatchObject({ code: 2, stderr: expect.stringContaining(named) })
  expect(await run(['doctor'])).toMatchObject({ code: 1, stdout: expect.stringContaining(named) })
  expect(snapshot()).toEqual(before)
})

test('outside an application, init writes nothing', async () => {
  const { run, snapshot } = workspace()
  expect(await run(['init'])).toMatchObject({ code: 2, stderr: expect.stringContaining('no app or src/app folder') })
  expect(snapshot()).toEqual({})
})
