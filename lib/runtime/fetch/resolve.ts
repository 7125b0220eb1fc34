/**
 * Looks up names for plugins without `dns.lookup`. That function holds one of libuv's few threads until the name server
 * answers, and cannot be cancelled, so a tenant with a slow name server could stall every lookup of the host. A
 * `Resolver` holds no thread, but asks only DNS, so the hosts file and the search domains are read here.
 */
import { Resolver } from 'node:dns/promises'
import { readFileSync } from 'node:fs'
import { isIP } from 'node:net'

export interface NameSources {
  hostsFile: string
  /** Read for its search domains. */
  resolvConf: string
  /** The system's own, unless given. */
  servers?: string[]
}

export type Resolve = (hostname: string, signal: AbortSignal) => Promise<string[]>

export const SYSTEM_SOURCES: NameSources = {
  hostsFile: process.platform === 'win32' ? `${process.env.SystemRoot}\\System32\\drivers\\etc\\hosts` : '/etc/hosts',
  resolvConf: '/etc/resolv.conf',
}

const REREAD_MS = 5000
const NO_SUCH_NAME = ['ENOTFOUND', 'ENODATA']
/** Some name servers never answer for IPv6, so that answer is awaited only this long after an IPv4 address has come. */
const IPV6_GRACE_MS = 300

/** The words of each line, without comments. A file that is missing has none. */
function readLines(file: string): string[][] {
  try {
    const lines = readFileSync(file, 'utf8').toLowerCase().split('\n')
    return lines.map((line) =>
      line
        .replace(/[#;].*/s, '')
        .trim()
        .split(/\s+/),
    )
  } catch {
    return []
  }
}

function readSources({ hostsFile, resolvConf }: NameSources): { hosts: Map<string, string[]>; search: string[] } {
  const hosts = new Map<string, string[]>()
  for (const [address = '', ...names] of readLines(hostsFile)) {
    if (isIP(address)) for (const name of names) hosts.set(name, [...(hosts.get(name) ?? []), address])
  }
  const [, ...search] = readLines(resolvConf).findLast(([key]) => key === 'search' || key === 'domain') ?? []
  return { hosts, search: search.filter((domain) => domain !== '.') }
}

/** The names to ask for, in order: a name without a dot is first looked for under the search domains. */
function candidatesFor(hostname: string, search: string[]): string[] {
  if (hostname.endsWith('.')) return [hostname]
  const qualified = search.map((domain) => `${hostname}.${domain}`)
  return hostname.includes('.') ? [hostname, ...qualified] : [...qualified, hostname]
}

/** Empty when DNS knows no address for the name. Rejects when it could not be asked. */
async function askDns(resolver: Resolver, name: string): Promise<string[]> {
  let timer: NodeJS.Timeout | undefined
  const ipv4 = resolver.resolve4(name).then((addresses) => {
    timer = setTimeout(() => resolver.cancel(), IPV6_GRACE_MS)
    return addresses
  })
  const answers = await Promise.allSettled([ipv4, resolver.resolve6(name)])
  clearTimeout(timer)
  const addresses = answers.flatMap((answer) => (answer.status === 'fulfilled' ? answer.value : []))
  const failure = answers.find((answer) => answer.status === 'rejected' && !NO_SUCH_NAME.includes(answer.reason.code))
  if (!addresses.length && failure?.status === 'rejected') throw failure.reason
  return addresses
}

/** The function gives IPv4 addresses first, and gives up its queries when `signal` is aborted. */
export function createResolve(sources: NameSources): Resolve {
  let known: (ReturnType<typeof readSources> & { until: number }) | undefined

  return async (hostname, signal) => {
    signal.throwIfAborted()
    if (!known || known.until < Date.now()) known = { ...readSources(sources), until: Date.now() + REREAD_MS }
    const listed = known.hosts.get(hostname.replace(/\.$/, ''))
    if (listed) return listed.toSorted((a, b) => isIP(a) - isIP(b))
    if (/(^|\.)localhost\.?$/.test(hostname)) return ['127.0.0.1', '::1']

    // One resolver for each lookup, since `cancel` ends all of a resolver's queries.
    const resolver = new Resolver()
    if (sources.servers) resolver.setServers(sources.servers)
    const cancel = (): void => resolver.cancel()
    signal.addEventListener('abort', cancel)
    try {
      for (const name of candidatesFor(hostname, known.search)) {
        const addresses = await askDns(resolver, name)
        signal.throwIfAborted()
        if (addresses.length) return addresses
      }
    } finally {
      signal.removeEventListener('abort', cancel)
    }
    throw Object.assign(new Error(`${hostname} has no address.`), { code: 'ENOTFOUND' })
  }
}
