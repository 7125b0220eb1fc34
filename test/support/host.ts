// The benchmark starts its servers with this file too, so it is typed as source is.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import type { IncomingHttpHeaders } from 'node:http'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { freePort } from './free-port.js'
import { hostClient } from './host-client.js'

export const ADMIN_TOKEN = 'an-admin-token-for-the-tests-only-0123456789'
export const NEXT = resolve('node_modules/next/dist/bin/next')

interface HostOptions {
  cwd?: string
  args?: string[]
  env?: Record<string, string | undefined>
  basePath?: string
  examples?: boolean
  node?: string
}

/** A plugin's source. `points` and `fields` are code. */
export const pluginSource = (name: string, points: string, fields = '', top = '') => `
import { callAction, definePlugin, Form, Host, island, Link, notFound, Original, redirect } from 'standin/plugin'
${top}
export default definePlugin({ name: '${name}', ${fields ? `${fields},` : ''} points: { ${points} } })
`

/** The `Cookie` header that follows from a response. */
export const cookiesOf = ({ headers }: { headers: IncomingHttpHeaders }) =>
  (headers['set-cookie'] ?? []).map((line) => line.split(';')[0]).join('; ')

/** Runs a built Next application on a data folder of its own. Without `args` that is the demo, by `npm start`'s script. */
export async function startHost({
  cwd = '.',
  args,
  env = {},
  basePath = '',
  examples = false,
  node = process.execPath,
}: HostOptions = {}) {
  const home = mkdtempSync(join(tmpdir(), 'standin-host-'))
  const pluginDir = join(home, 'plugins')
  if (examples) cpSync('tenant-plugins', pluginDir, { recursive: true })
  else mkdirSync(pluginDir)
  const settings = {
    PORT: String(await freePort()),
    STANDIN_DATA_DIR: join(home, 'data'),
    STANDIN_PLUGIN_DIR: pluginDir,
    STANDIN_ADMIN_TOKEN: ADMIN_TOKEN,
    DATABASE_URL: undefined,
    NODE_ENV: 'production' as const,
    ...env,
  }
  const client = hostClient(settings, basePath)
  let child: ReturnType<typeof spawn>
  let output = ''

  /** Waits until the server is ready, or with `/live` only until it answers. */
  async function start(probe = '/health') {
    child = spawn(node, args ?? ['scripts/start-demo.mjs'], { cwd, env: { ...process.env, ...settings } })
    for (const stream of [child.stdout, child.stderr]) stream?.on('data', (chunk) => (output += chunk))
    const giveUpAt = Date.now() + 120_000
    while ((await client.api('GET', probe).catch(() => null))?.status !== 200) {
      if (child.exitCode !== null || Date.now() > giveUpAt) {
        child.kill('SIGKILL')
        throw new Error(`The host did not start:\n${output}`)
      }
      await sleep(50)
    }
  }

  async function stop(signal: NodeJS.Signals = 'SIGTERM') {
    if (child.kill(signal)) await once(child, 'exit')
  }

  await start()
  return {
    ...client,
    pluginDir,
    settings,
    start,
    stop,
    output: () => output,
    async remove() {
      await stop()
      rmSync(home, { recursive: true, force: true })
    },
  }
}
