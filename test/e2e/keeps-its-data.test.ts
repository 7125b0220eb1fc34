/** A host with standalone output, started from its project's folder and built again, as a deploy by `git pull` does. */
import { existsSync, readdirSync, readFileSync, renameSync } from 'node:fs'
import { join, relative } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { NEXT, startHost } from '../support/host.js'
import { mustRun, packedProject } from '../support/packed.js'

test('the data outlives a build, also where release 0.1.0 kept it and while a server runs on it', {
  timeout: 900_000,
}, async () => {
  const root = await packedProject({
    'next.config.mjs': "export default { output: 'standalone' }",
    'app/layout.js': 'export default ({ children }) => <html lang="en"><body>{children}</body></html>',
    'app/page.js': 'export default () => <p>Home</p>',
  })
  const standin = (...args: string[]) =>
    mustRun(root, [process.execPath, 'node_modules/standin/dist/cli/main.js', ...args])
  const build = () => mustRun(root, [process.execPath, NEXT, 'build'])
  await standin('init')
  await build()

  // The project is inside the checkout, so Next lays the output out as it does for a monorepo.
  const serverDir = join(root, '.next/standalone', relative('.', root))
  const env = { STANDIN_DATA_DIR: '', STANDIN_PLUGIN_DIR: '', HOSTNAME: '127.0.0.1' }
  const host = await startHost({ cwd: root, args: [join(serverDir, 'server.js')], env })
  onTestFinished(host.remove)
  await host.newTenant()
  expect(readdirSync(join(root, '.data'))).toEqual(expect.arrayContaining(['standin.db', 'secret']))
  expect(existsSync(join(serverDir, '.data'))).toBe(false)
  const secret = readFileSync(join(root, '.data/secret'), 'utf8')

  await host.stop()
  renameSync(join(root, '.data'), join(serverDir, '.data'))
  await host.start()
  await host.newTenant()
  expect(host.output()).toContain("is inside the build's output")
  expect(await standin('backup', 'before.db')).toContain('2 tenants')

  expect(await build()).toContain('Standin moved its data')
  await host.stop()
  await host.start()
  expect((await host.must('GET', '/tenants')).items).toHaveLength(2)
  expect(readFileSync(join(root, '.data/secret'), 'utf8')).toBe(secret)
  expect(existsSync(join(serverDir, '.data'))).toBe(false)
  expect(host.output()).not.toContain('THE STORE IS EMPTY')
})
