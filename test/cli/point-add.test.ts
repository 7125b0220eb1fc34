import { expect, test } from 'vitest'
import { CONFIG } from '../../lib/cli/host/templates.js'
import { workspace } from '../support/command.js'

const FILE = 'app/(site)/login/page.tsx'
const PAGE = 'export default function Page() { return null }\n'
const IMPORTS = "import { extensible } from 'standin/next'\nimport { loginPoint } from '@/extension-points/login'\n"
const TSCONFIG = '{ "compilerOptions": { "paths": { "@/*": ["./*"] } } }'
const host = (files) => workspace({ 'tsconfig.json': TSCONFIG, 'standin.config.ts': CONFIG, [FILE]: PAGE, ...files })
const wrap = (name) => `export default extensible(loginPoint, ${name})\n`

test('point add declares the point and wraps the page, once', async () => {
  const { must, read, snapshot } = host({})
  await must(['point', 'add', '/login'])
  expect(read('extension-points/login.ts')).toContain("id: 'login',\n  route: '/login',")
  expect(read('standin.config.ts')).toMatch(
    /import \{ loginPoint \} from '.\/extension-points\/login'.*points: \[loginPoint\]/s,
  )

  const before = snapshot()
  expect(await must(['point', 'add', 'login/'])).toBe('/login is extensible already.\n')
  expect(snapshot()).toEqual(before)
})

test.each([
  ['export default async function Login() {}\n', `\nasync function Login() {}\n\n${wrap('Login')}`],
  ['export default function () {}', `\nfunction Page() {}\n\n${wrap('Page')}`],
  ['export default class extends Page {}', `\nclass Page2 extends Page {}\n\n${wrap('Page2')}`],
  ['const Login = () => <p>é😀</p>\nexport default Login\n', `\nconst Login = () => <p>é😀</p>\n${wrap('Login')}`],
  ['export default async () => <p />\n', `\n${wrap('async () => <p />')}`],
  ['export default guarded(Login)\n', `\n${wrap('guarded(Login)')}`],
  ['let A, b\nexport { A as default, b }\n', `\nlet A, b\nexport { b }\n\n${wrap('A')}`],
  ["export { default } from './a'\n", `import Page from './a'\n\n${wrap('Page')}`],
  [
    "export { A as default, b } from './a'\n",
    `import { A as Page } from './a'\n\nexport { b } from './a'\n\n${wrap('Page')}`,
  ],
])('the page %j', async (before, after) => {
  const { must, read } = host({ [FILE]: before })
  await must(['point', 'add', '/login'])
  expect(read(FILE)).toBe(IMPORTS + after)
})

test('a page keeps its quotes, semicolons, line ends and byte-order mark, and its own names', async () => {
  const lines = (...all) => `\uFEFF${all.join('\r\n')}\r\n`
  const own = 'import { extensible } from "./mine"; // Ours'
  const { must, read } = host({ [FILE]: lines(own, 'export default function Login() {}') })
  await must(['point', 'add', FILE])
  expect(read(FILE)).toBe(
    lines(
      own,
      'import { extensible as extensible2 } from "standin/next";',
      'import { loginPoint } from "@/extension-points/login";',
      'function Login() {}',
      '',
      'export default extensible2(loginPoint, Login);',
    ),
  )
})

test.each([
  ['()', '() => <ClientPage />'],
  ['({ params })', '({ params }: ComponentProps<typeof ClientPage>) => <ClientPage params={params} />'],
  ['(props)', 'ClientPage'],
  [
    "({ params }: PageProps<'/login'>)",
    '({ params }: ComponentProps<typeof ClientPage>) => <ClientPage {...({ params } as ComponentProps<typeof ClientPage>)} />',
  ],
])('a client page that takes %s moves aside unchanged, behind a server page', async (params, component) => {
  const client = `'use client'\nexport const dynamic = 'force-dynamic'\nexport default function Login${params} {}\n`
  const { must, read } = host({ [FILE]: client })
  await must(['point', 'add', '/login'])
  expect(read('app/(site)/login/client-page.tsx')).toBe(client)
  expect(read(FILE)).toContain(
    `import ClientPage from './client-page'\n\nexport const dynamic = 'force-dynamic'\n\n${wrap(component)}`,
  )
  expect(read(FILE)).not.toContain('use client')
})

test.each([
  [
    "'use cache'\n\nexport const generateMetadata = async () => ({})\nexport default async function Login() {\n  return null\n}\n",
    "\nexport const generateMetadata = async () => {\n  'use cache'\n  return ({})\n}\nasync function Login() {\n  'use cache'\n  return null\n}\n",
  ],
  [
    "export default async function Login() {\n  'use cache: remote'\n}\n",
    "\nasync function Login() {\n  'use cache: remote'\n}\n",
  ],
])('a cached page keeps its directive inside its own functions (%#)', async (before, after) => {
  const { must, read } = host({ [FILE]: before })
  await must(['point', 'add', '/login'])
  expect(read(FILE)).toBe(`${IMPORTS}${after}\n${wrap('() => <Login />')}`)
})

test.each([
  ['points: [\n    a, // First\n  ]', 'points: [\n    a, // First\n    loginPoint,\n  ]'],
  ['points: [a]', 'points: [a, loginPoint]'],
  ['points: all()', 'points: [...all(), loginPoint]'],
  ['points', 'points: [...points, loginPoint]'],
])('the point joins %j', async (before, after) => {
  const { must, read } = host({ 'standin.config.ts': CONFIG.replace('points: []', before) })
  await must(['point', 'add', '/login'])
  expect(read('standin.config.ts')).toContain(after)
})

test('a point that an index lists already is used, and not listed twice', async () => {
  const { must, read } = host({
    'extension-points/sign-in.ts': "export const signIn = definePage({ id: 'sign-in', route: '/login' })",
    'extension-points/index.ts': "import { signIn } from './sign-in'\nexport const points = [signIn]",
  })
  await must(['point', 'add', '/login'])
  expect([read(FILE), read('standin.config.ts')]).toEqual([expect.stringContaining('extensible(signIn, Page)'), CONFIG])
})

test('ids come from routes, and one that is taken needs --id', async () => {
  const { json } = host({
    'app/page.tsx': PAGE,
    'app/[locale]/login/page.tsx': PAGE,
    'app/2fa/[...Rest]/page.js': PAGE,
  })
  const add = (...args) => json(['point', 'add', ...args])
  expect([await add('/'), await add('/2fa/[...Rest]'), await add('/login')].map(({ id }) => id)).toEqual([
    'home',
    'page-2fa.rest',
    'login',
  ])
  expect(await add('/[locale]/login')).toMatchObject({ exit: 4, error: { detail: expect.stringContaining('--id') } })
  expect((await add('/[locale]/login', '--id', 'local-login')).id).toBe('local-login')
})

test.each([
  ['/logn', {}, 'Did you mean "/login"?'],
  ['/items/7', { 'app/items/[id]/page.tsx': PAGE }, 'served by "/items/[id]"'],
  ['/feed', { 'app/feed/route.ts': '' }, 'is a route handler'],
  ['/login', { [FILE]: 'export const a = 1' }, 'no default export'],
  ['/login', { [FILE]: 'export default function (' }, 'page.tsx:1:'],
  ['/login', { [FILE]: `export const runtime = 'edge'\n${PAGE}` }, 'Edge runtime'],
  ['/login', { [FILE]: `'use client'\n${PAGE}`, 'app/(site)/login/client-page.js': '' }, 'which exists'],
  ['/login', { 'standin.config.ts': CONFIG.replace('[]', "[definePage({ route: '/login' })]") }, 'itself'],
  ['/login', { 'standin.config.ts': "export { default } from './other'" }, 'list of points cannot be found'],
])('%s is refused, and nothing changes (%#)', async (route, files, reason) => {
  const { run, snapshot } = host(files)
  const before = snapshot()
  const { code, stderr } = await run(['point', 'add', route])
  expect(stderr).toContain(reason)
  expect(code).not.toBe(0)
  expect(snapshot()).toEqual(before)
})
