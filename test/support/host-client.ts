// The benchmark uses this file too, so it is typed as source is.
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { type IncomingMessage, request } from 'node:http'
import { join } from 'node:path'
import { buffer } from 'node:stream/consumers'

interface Sent {
  method?: string
  headers?: Record<string, string>
  body?: BodyInit
}

/** The variables with which a host was started. */
interface Settings {
  PORT: string
  STANDIN_ADMIN_TOKEN: string
  STANDIN_DATA_DIR: string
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

/** Calls a running host, as its platform admin and as its tenants' visitors. */
export function hostClient(settings: Settings, basePath = '') {
  const port = Number(settings.PORT)

  async function api(method: string, path: string, body?: object | string, headers = {}) {
    const call = (url: string) =>
      send(port, `localhost:${port}`, url, {
        method,
        headers: {
          authorization: `Bearer ${settings.STANDIN_ADMIN_TOKEN}`,
          'content-type': 'application/json',
          ...headers,
        },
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

  return {
    port,
    api,
    must,
    tenant,
    demoPassword: () => readFileSync(join(settings.STANDIN_DATA_DIR, 'demo-password'), 'utf8'),
    send: (host: string, path: string, options?: Sent) => send(port, host, path, options),
    /** The slug is random, since several processes may create tenants on one host. */
    async newTenant() {
      const id = randomBytes(4).toString('hex')
      await must('POST', '/tenants', { slug: `shop${id}`, name: `Shop ${id}` })
      return tenant(`shop${id}`)
    },
  }
}
