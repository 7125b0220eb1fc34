import { expect, onTestFinished, test, vi } from 'vitest'
import { withStandin } from '../../lib/next/config.js'
import { workspace } from '../support/command.js'

const BUILD = 'phase-production-build'
const START = 'phase-production-server'
const REGISTER = { 'instrumentation.js': "export { register } from 'standin/next/instrumentation'" }

function configure({ version = '16.5.2', files = {}, env = {}, config = {}, phase = BUILD }) {
  const { root } = workspace({
    'node_modules/next/package.json': JSON.stringify({ version }),
    'app/page.js': '',
    'standin.config.js': '',
    ...files,
  })
  const cwd = vi.spyOn(process, 'cwd').mockReturnValue(root)
  for (const [name, value] of Object.entries<string>(env)) vi.stubEnv(name, value)
  onTestFinished(() => {
    cwd.mockRestore()
    vi.unstubAllEnvs()
  })
  return withStandin(config)(phase, { defaultConfig: {} })
}

test.each([
  ['has Next 15.4.9', { version: '15.4.9' }],
  ['has Next 15.6.0-canary.3', { version: '15.6.0-canary.3' }],
  ['has Next 17.0.0', { version: '17.0.0', phase: START }],
  ['cannot run on Vercel', { env: { VERCEL: '1', VERCEL_URL: 'shop.vercel.app' } }],
  ['cannot run on Netlify', { env: { NETLIFY: 'true' }, phase: START }],
  ['cannot run on OpenNext', { env: { NEXT_PRIVATE_STANDALONE: 'true' }, files: { '.open-next/a': '' } }],
  ['the deployment adapter ./adapter.js', { config: { adapterPath: './adapter.js' } }],
  ["output: 'export'", { config: { output: 'export' } }],
  ['starts from your instrumentation file', { version: '16.4.3' }],
  ['ignores proxy.js', { version: '15.5.7', files: { ...REGISTER, 'proxy.js': '' } }],
])('withStandin stops with "%s"', async (text, given) => {
  await expect(configure(given)).rejects.toMatchObject({
    code: 'config-invalid',
    message: expect.stringContaining(text),
  })
})

test('the variables that "vercel env pull" leaves on a machine do not make it Vercel', async () => {
  expect(await configure({ env: { VERCEL: '1', VERCEL_URL: '' } })).toHaveProperty('instrumentationInject')
})

test.each([
  ['16.1.7', true, false],
  ['16.2.0', true, true],
  ['16.3.8', true, true],
  ['16.3.8', false, false],
  ['16.4.0', true, false],
])('on Next %s with cacheComponents %s, declining the prefetches of overrides is %s', async (...row) => {
  const [version, cacheComponents, declinesPrefetches] = row
  const { env } = await configure({ version, files: REGISTER, config: { cacheComponents } })
  expect(JSON.parse(env.STANDIN_BUILD)).toMatchObject({ declinesPrefetches })
})

test('before 16.5 it sets no option that Next would warn of, and reads the older names', async () => {
  const experimental = { middlewareClientMaxBodySize: '2mb', turbo: { resolveAlias: { a: 'b' } } }
  const config = await configure({ version: '15.5.7', files: REGISTER, config: { experimental } })
  expect(config).not.toHaveProperty('instrumentationInject')
  expect(config.turbopack.resolveAlias.a).toBe('b')
  expect(JSON.parse(config.env.STANDIN_BUILD).cutAtBytes).toBe(2 * 2 ** 20)
})
