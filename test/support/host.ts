// The benchmark starts its servers with this file too, so it is typed as source is.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { type IncomingHttpHeaders, type IncomingMessage, request } from 'node:http'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { freePort } from './free-port.js'

export const ADMIN_TOKEN = 'an-admin-token-for-the-tests-only-0123456789'
export const NEXT = resolve('node_modules/next/dist/bin/next')

interface Sent {
  method?: string
  headers?: Record<string, string>
  body?: BodyInit
}

interface HostOptions {
  cwd?: string
  args?: string[]
  env?: Record<string, string | undefined>
  basePath?: string
  examples?: boolean
  node?: string
}

/** Node does not resolve `acme.localhost`, and `fetch` cannot set `Host`. Redirects are not followed. */
async function send(port: number, host: string, path: string, { method, headers = {}, body }: Sent = {}) {
  const encoded = new Response(body)
  const type = body instanceof FormData || body instanceof URLSearchParams ? encoded.headers : []
  const bytes = Buffer.from(await encoded.arrayBuffer())
  const asking = request({
    host: '127.0.0.1',
    port,
    path,
    agent: false,
    method: method ?? (body === undefined ? 'GET' : 'POST'),
    headers: { host, ...Object.fromEntries(type), ...headers },
  })
  const answered = once(asking, 'response')
  // A server that refuses a body may close the connection before all of it is written.
  asking.on('error', () => {}).end(bytes)
  const [response] = (await answered) as [IncomingMessage]
  const text = String(await buffer(response))
  const json = /json/.test(response.headers['content-type'] ?? '') && text ? JSON.parse(text) : undefined
  return { status: response.statusCode, headers: response.headers, text, json }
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

let tenants = 0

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
  const port = await freePort()
  const settings = {
    PORT: String(port),
    STANDIN_DATA_DIR: join(home, 'data'),
    STANDIN_PLUGIN_DIR: pluginDir,
    STANDIN_ADMIN_TOKEN: ADMIN_TOKEN,
    DATABASE_URL: undefined,
    NODE_ENV: 'production' as const,
    ...env,
  }
  let child: ReturnType<typeof spawn>
  let output = ''

  async function api(method: string, path: string, body?: object | string, headers = {}) {
    const call = (url: string) =>
      send(port, `localhost:${port}`, url, {
        method,
        headers: { authorization: `Bearer ${ADMIN_TOKEN}`, 'content-type': 'application/json', ...headers },
        body: typeof body === 'object' && !(body instanceof Uint8Array) ? JSON.stringify(body) : (body as BodyInit),
      })
    const response = await call(`${basePath}/api/standin/v1${path}`)
    // A host with `trailingSlash` redirects the API too.
    return response.status === 308 ? call(String(response.headers.location)) : response
  }

  /** An API call that must succeed. */
  async function must(method: string, path: string, body?: object | string) {
    const { status, text, json } = await api(method, path, body)
    if (Number(status) >= 300) throw new Error(`${method} ${path} gave ${status}: ${text}`)
    return json
  }

  /** Waits until the server is ready, or with `/live` only until it answers. */
  async function start(probe = '/health') {
    child = spawn(node, args ?? ['scripts/start-demo.mjs'], { cwd, env: { ...process.env, ...settings } })
    for (const stream of [child.stdout, child.stderr]) stream?.on('data', (chunk) => (output += chunk))
    const giveUpAt = Date.now() + 120_000
    while ((await api('GET', probe).catch(() => null))?.status !== 200) {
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

  function tenant(slug: string) {
    const base = `/tenants/${slug}`
    const host = `${slug}.localhost:${port}`
    const activate = (point: string, ...plugins: object[]) => must('PUT', `${base}/points/${point}`, { plugins })
    const upload = (source: string, filename = 'plugin.tsx') =>
      must('POST', `${base}/plugins?filename=${filename}`, source)
    return {
      slug,
      base,
      origin: `http://${host}`,
      fetch: (path: string, options?: Sent) => send(port, host, path, options),
      upload,
      activate,
      /** Uploads, and activates at each of its points with all that it asks for. */
      async install(source: string, choice = {}) {
        const { name, manifest } = await upload(source)
        for (const point of Object.keys(manifest.points)) {
          await activate(point, { name, grant: manifest.capabilities, ...choice })
        }
      },
      logs: async () => (await must('GET', `${base}/logs?limit=100`)).items,
      previewOf: (point: string, ...plugins: object[]) => must('POST', `${base}/previews`, { point, plugins }),
    }
  }

  await start()
  return {
    port,
    pluginDir,
    settings,
    api,
    must,
    start,
    stop,
    tenant,
    output: () => output,
    demoPassword: () => readFileSync(join(settings.STANDIN_DATA_DIR, 'demo-password'), 'utf8'),
    send: (host: string, path: string, options?: Sent) => send(port, host, path, options),
    async newTenant() {
      const slug = `shop${++tenants}`
      await must('POST', '/tenants', { slug, name: `Shop ${tenants}` })
      return tenant(slug)
    },
    async remove() {
      await stop()
      rmSync(home, { recursive: true, force: true })
    },
  }
}
