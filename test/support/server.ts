import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createClient } from '../../lib/api/client.js'
import type { Role } from '../../lib/auth/permissions.js'
import type { Config } from '../../lib/points/config.js'
import type { Env } from '../../lib/server/settings.js'
import { startServer } from '../../lib/server/start.js'
import type { Server } from '../../lib/server/types.js'
import { fetchLocal, listen } from './http.js'
import { sampleConfig } from './sample-config.js'

export const PASSWORD = 'correct horse battery'
const ADMIN_TOKEN = 'an-admin-token-that-only-tests-use'

/** The token in an invitation or reset link. */
export function tokenOf(link: { url: string }) {
  return new URL(link.url).hash.slice(1)
}

/** A client that keeps its cookies, as a browser does. */
export function browserAt(url: string, headers: Record<string, string> = {}) {
  const jar = new Map<string, string>()
  const cookie = () => [...jar].map((pair) => pair.join('=')).join('; ')
  async function fetch(target: string, init: RequestInit = {}) {
    const response = await fetchLocal(target, { ...init, headers: { cookie: cookie(), ...headers, ...init.headers } })
    for (const line of response.headers.getSetCookie()) {
      const [name = '', value = ''] = line.split(/[=;]/)
      jar.set(name, value)
    }
    return response
  }
  return Object.assign(createClient({ url, fetch }), { cookie, fetch })
}

interface Options {
  /** Laid over `sampleConfig`. */
  config?: Partial<Config>
  env?: Env
  /** Answers what is not Standin's, such as a tenant's pages. */
  pages?(request: Request, server: Server): Response | Promise<Response>
  /** Gives the server as soon as it serves, without waiting for its store. */
  early?: boolean
}

/** A real server, with a temporary data folder, over node:http on a free port. Call `close` when done. */
export async function serve({ config, env, pages, early }: Options = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'standin-server-'))
  const { port, close } = await listen((request) => {
    const isOurs = /^(\/api)?\/standin(\/|$)/.test(new URL(request.url).pathname)
    return pages && !isOurs ? pages(request, server) : server.handle(request)
  })
  const settings = {
    PORT: String(port),
    STANDIN_DATA_DIR: join(folder, 'data'),
    STANDIN_PLUGIN_DIR: join(folder, 'plugins'),
    STANDIN_ADMIN_TOKEN: ADMIN_TOKEN,
    STANDIN_WORKERS: '1',
    STANDIN_LOG_LEVEL: 'error',
    ...env,
  }
  const server: Server = await startServer({ ...sampleConfig, ...config }, settings)
  if (!early) await server.joined
  const url = `http://127.0.0.1:${port}`
  const client = (token?: string) => createClient({ url, token, fetch: fetchLocal })
  const api = client(settings.STANDIN_ADMIN_TOKEN)
  return {
    url,
    port,
    server,
    env: settings,
    dataDir: settings.STANDIN_DATA_DIR,
    adminToken: settings.STANDIN_ADMIN_TOKEN,
    /** Calls the API with the admin token. */
    api,
    client,
    async signIn(email: string, password = PASSWORD) {
      const browser = browserAt(url)
      await browser('POST /session', { body: { email, password } })
      return browser
    },
    /** Invites someone, accepts for them with `PASSWORD`, and gives their signed-in client. */
    async addMember(tenant: string, email: string, role: Role) {
      const link = await api('POST /tenants/{tenant}/invitations', { tenant, body: { email, role } })
      const browser = browserAt(url)
      await browser('POST /links/accept', { body: { token: tokenOf(link), password: PASSWORD } })
      return browser
    },
    async close() {
      await close()
      await server.close()
      rmSync(folder, { recursive: true, force: true })
    },
  }
}

export type Site = Awaited<ReturnType<typeof serve>>
