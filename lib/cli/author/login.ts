import { hostname } from 'node:os'
import { type Client, createClient } from '../../api/client.js'
import { StandinError } from '../../common/errors.js'
import { usageError } from '../failure.js'
import { ask, askSecret } from '../prompt.js'
import { type Report, warn } from '../terminal.js'
import { clientFor } from './connection.js'
import { credentialsPath, saveLogin } from './credentials.js'
import { consoleUrl, isLoopback, send } from './http.js'

interface Options {
  tenant?: string
  token?: string
  email?: string
}

interface Access {
  tenant: string
  token: string
}

async function chooseTenant(api: Client, given: string | undefined): Promise<string> {
  if (given) return (await api('GET /tenants/{tenant}', { tenant: given })).slug
  const { items, cursor } = await api('GET /tenants', { query: { limit: 10 } })
  const [first, second] = items
  if (!first) throw new StandinError('forbidden', 'You belong to no tenant yet. Ask an admin for an invitation.')
  if (!second) return first.slug
  const choices = items.map(({ slug }) => slug).join(', ') + (cursor ? ', …' : '')
  if (!process.stdin.isTTY) throw usageError(`Choose a tenant with --tenant: ${choices}.`)
  warn(`Your tenants: ${choices}`)
  return chooseTenant(api, await ask('Tenant', '--tenant'))
}

async function withToken(url: string, given: string, tenant: string | undefined): Promise<Access> {
  const token = (given === '-' ? await askSecret('Token') : given).trim()
  return { token, tenant: await chooseTenant(clientFor(url, token), tenant) }
}

/** A password is never kept. It opens a session just long enough to make a token for one tenant. */
async function withPassword(url: string, email: string, given: string | undefined): Promise<Access> {
  let cookie = ''
  const api = createClient({
    url,
    async fetch(target, init) {
      const response = await send(target, { ...init, headers: { ...init.headers, ...(cookie && { cookie }) } })
      const pairs = response.headers.getSetCookie().map((header) => header.split(';')[0])
      cookie = [cookie, ...pairs].filter(Boolean).join('; ')
      return response
    },
  })
  await api('POST /session', { body: { email, password: await askSecret('Password') } })
  try {
    const tenant = await chooseTenant(api, given)
    const name = `standin login on ${hostname()}`.slice(0, 200)
    const { secret } = await api('POST /tokens', { body: { name, tenant, scopes: ['read', 'develop', 'release'] } })
    return { tenant, token: secret }
  } finally {
    await api('DELETE /session')
  }
}

export async function run(address: string | undefined, options: Options): Promise<Report> {
  const { STANDIN_URL, STANDIN_TENANT } = process.env
  const url = consoleUrl(address || STANDIN_URL || (await ask("The console's address", 'it after "login"')))
  if (url.startsWith('http:') && !isLoopback(new URL(url).host)) {
    warn(`${url} is not encrypted: whoever is on the way can read your password or token.`)
  }
  const wanted = options.tenant || STANDIN_TENANT
  const { tenant, token } = options.token
    ? await withToken(url, options.token, wanted)
    : await withPassword(url, options.email ?? (await ask('Email', '--email or --token')), wanted)
  saveLogin({ url, tenant, token, ...(!options.token && { isOwn: true }) })
  return {
    json: { url, tenant, credentials: credentialsPath() },
    lines: [`Signed in to ${tenant} at ${url}. The token is kept in ${credentialsPath()}.`],
  }
}
