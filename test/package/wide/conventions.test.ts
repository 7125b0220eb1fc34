/** The comparison of overrides with their originals, on the older versions whose private names Standin depends on. */
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, inject } from 'vitest'
import { changesNothingElse } from '../../hosts/differential.js'
import { featuresWork } from '../../hosts/features.js'
import { keepsPages } from '../../hosts/kept-pages.js'
import { writeFiles } from '../../support/command.js'
import { useHost } from '../../support/e2e.js'
import { exec, INSTALL_MS } from '../install.js'

const NEXT = 'node_modules/next/dist/bin/next'

async function build(cwd: string, next: string, env) {
  cpSync('test/hosts/conventions', cwd, { recursive: true, filter: (path) => !path.endsWith('.next') })
  const { tarball, prebuilds } = inject('sources')
  const dependencies = { next: `~${next}`, react: '19', 'react-dom': '19', zod: '4', standin: tarball }
  writeFiles(cwd, { 'package.json': JSON.stringify({ dependencies, allowScripts: { sqlite3: true, esbuild: true } }) })
  if (next.startsWith('15.')) {
    const proxy = readFileSync(join(cwd, 'src/proxy.js'), 'utf8')
    writeFiles(cwd, { 'src/middleware.js': proxy.replace('config = {', "config = { runtime: 'nodejs',") })
    rmSync(join(cwd, 'src/proxy.js'))
  }
  await exec(cwd, ['npm', 'install', '--no-audit'], { npm_config_sqlite3_local_prebuilds: prebuilds })
  await exec(cwd, [process.execPath, NEXT, 'build'], env)
}

describe.each([
  ['15.5', 'without'],
  ['16.0', 'with'],
  ['16.2', 'with'],
  ['16.3', 'with'],
  ['16.4', 'with'],
])('every convention on Next %s, %s cacheComponents', (next, mode) => {
  const cwd = realpathSync(mkdtempSync(join(process.env.KEEP_APPS ?? tmpdir(), `standin-next-${next}-`)))
  const env = mode === 'with' ? { CACHE_COMPONENTS: '1' } : {}
  beforeAll(() => build(cwd, next, env), INSTALL_MS)
  afterAll(() => process.env.KEEP_APPS || rmSync(cwd, { recursive: true, force: true }))
  const command = { cwd, args: [NEXT, 'start'], env }
  const host = useHost(command)
  changesNothingElse(host, { shells: mode === 'with', next })
  featuresWork(host)
  // The tests above revalidate pages, which some versions then do not cache until they are restarted.
  describe('on a new server', () => keepsPages(useHost(command), { cachesOnce: ['16.0', '16.2'].includes(next) }))
})
