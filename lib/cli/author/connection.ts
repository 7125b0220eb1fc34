import { type Client, createClient } from '../../api/client.js'
import type { Page } from '../../api/schemas/common.js'
import { StandinError } from '../../common/errors.js'
import { usageError } from '../failure.js'
import type { OutputOptions } from '../terminal.js'
import { readLogins } from './credentials.js'
import { consoleUrl, send } from './http.js'
import { projectTarget } from './project.js'

export interface OnlineOptions extends OutputOptions {
  url?: string
  tenant?: string
}

export interface Connection {
  api: Client
  url: string
  tenant: string
}

export function clientFor(url: string, token: string): Client {
  // `fetch` would refuse anything else in a header, and repeat the token in its error.
  if (!/^[ -~]+$/.test(token)) throw usageError('That is not a token. Copy it again, with nothing around it.')
  return createClient({ url, token, fetch: send })
}

/** The options win over the environment, that over the project in or above `folder`, and that over the last login. */
export function connectToSite(
  options: OnlineOptions,
  folder = process.cwd(),
): Omit<Connection, 'tenant'> & { tenant?: string } {
  const { STANDIN_URL, STANDIN_TENANT, STANDIN_TOKEN } = process.env
  const given = options.url || STANDIN_URL
  // A project's files may come from anyone, so they never decide where this token goes.
  if (STANDIN_TOKEN && !given) throw usageError('STANDIN_TOKEN is set without its address. Set STANDIN_URL too.')

  const logins = STANDIN_TOKEN ? [] : readLogins()
  const targets = [projectTarget(folder) ?? [], logins].flat()
  const url = given ? consoleUrl(given) : targets[0]?.url
  const tenant = options.tenant || STANDIN_TENANT || targets.find((target) => target.url === url)?.tenant
  const here = logins.filter((login) => login.url === url)
  const token = STANDIN_TOKEN?.trim() || (here.find((login) => login.tenant === tenant) ?? here[0])?.token
  if (!url || !token) {
    const fix = `Run "standin login ${url ?? '<url>'}", or set STANDIN_URL, STANDIN_TENANT and STANDIN_TOKEN.`
    throw new StandinError('unauthenticated', `You are not signed in. ${fix}`)
  }
  return { api: clientFor(url, token), url, tenant }
}

/** For a command that works on one tenant. */
export function connect(options: OnlineOptions, folder?: string): Connection {
  const { tenant, ...site } = connectToSite(options, folder)
  if (!tenant) throw usageError('No tenant is named. Give --tenant, or set STANDIN_TENANT.')
  return { ...site, tenant }
}

export async function allPages<Item>(
  read: (query: { limit: number; cursor?: string }) => Promise<Page<Item>>,
): Promise<Item[]> {
  const items: Item[] = []
  let cursor: string | undefined
  do {
    const page = await read({ limit: 200, cursor })
    items.push(...page.items)
    cursor = page.cursor ?? undefined
  } while (cursor)
  return items
}
