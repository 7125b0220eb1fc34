import { cpSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { CLIENT_PAGE, expectOverrides, LAYOUT, SERVER_PAGE, serveApp, useApp } from './app.js'

const PROXY = `import { NextResponse } from 'next/server'

export function proxy() {
  return NextResponse.next({ headers: { 'x-own-proxy': 'ran' } })
}
`

const app = useApp('git', [], {
  'next.config.js':
    "module.exports = { output: 'standalone', agentRules: false, experimental: { agentUpgrade: false } }\n",
  'proxy.js': PROXY,
  'app/layout.js': LAYOUT,
  'app/login/page.js': SERVER_PAGE,
  'app/counter/page.js': CLIENT_PAGE,
})

test('init and point add wire a JavaScript application without src, which has a proxy of its own', async () => {
  expect(await app.standin(['init'])).toContain('createProxy(existingProxy)')
  for (const route of ['/login', '/counter']) await app.standin(['point', 'add', route])
  await expect(app.standin(['doctor'])).rejects.toMatchObject({
    code: 1,
    stdout: expect.stringContaining('proxy.js does not use'),
  })

  const own = PROXY.replace('export function', 'function')
  app.write({
    'proxy.js': `import { createProxy } from 'standin/next/proxy'\n${own}export default createProxy(proxy)\n`,
  })
  expect(await app.standin(['doctor'])).toContain('0 problems')
})

test('its standalone output serves overrides by itself, with the application and its packages gone', async () => {
  await app.build()
  const deployed = join(app.home, 'deployed')
  cpSync(join(app.root, '.next/standalone'), deployed, { recursive: true, verbatimSymlinks: true })
  rmSync(app.root, { recursive: true })

  const served = await serveApp(deployed, ['server.js'], { HOSTNAME: '127.0.0.1' })
  await expectOverrides(served)
  expect((await served.shop.fetch('/login')).headers['x-own-proxy']).toBe('ran')
})
