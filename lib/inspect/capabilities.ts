import { StandinError } from '../common/errors.js'
import { didYouMean } from '../common/suggest.js'
import type { SiteDescription } from '../points/description.js'

/** What follows `custom:` in the id of a point, and what `emit` is given. */
export const EVENT_NAME = /^(?=.{1,64}$)[a-z][a-z0-9]*([._-][a-z0-9]+)*$/i

const PLAIN = ['browser', 'storage', 'events']
const HOSTNAME = /^([a-z0-9_-]{1,63}\.)*[a-z0-9_-]{1,63}$|^\[[0-9a-f:]+\]$/

/** A host as `URL` spells it, and its port if one is written. Undefined for anything more or less than that. */
function readHost(text: string): string | undefined {
  if (text.length > 260 || /[/?#@\\\s]/.test(text) || !URL.canParse(`https://${text}`)) return undefined
  const { host, hostname } = new URL(`https://${text}`)
  return HOSTNAME.test(hostname) ? host : undefined
}

/** A declared capability as it is stored and granted, or why it cannot be. */
export function readCapability(text: string, site: SiteDescription): { capability: string } | { fault: string } {
  if (text === 'browser' && !site.browserAllowed) {
    return { fault: 'which this site gives to no plugin, because its tenants share an origin.' }
  }
  const known = [...PLAIN, ...site.services.map(({ name }) => `service:${name}`)]
  if (known.includes(text)) return { capability: text }
  const [, kind, rest = ''] = /^(service|fetch|redirect|frame|font):(.*)$/s.exec(text) ?? []
  if (kind === 'service') return { fault: `but this site has no such service.${didYouMean(text, known)}` }
  if (kind) {
    const host = readHost(rest)
    if (host) return { capability: `${kind}:${host}` }
    return { fault: `which names no single host. Write it like "${kind}:api.example.com": no scheme, path or "*".` }
  }
  const all =
    ' There are browser, storage, events, service:<name>, fetch:<host>, redirect:<host>, frame:<host> and font:<host>.'
  return { fault: `which is not a capability.${didYouMean(text, known) || all}` }
}

/** The hosts that the `frame:` capabilities among these name. */
export function frameHosts(capabilities: readonly string[]): string[] {
  return capabilities.flatMap((capability) => /^frame:(.+)/.exec(capability)?.[1] ?? [])
}

export function fontCapabilities(capabilities: readonly string[]): string[] {
  return capabilities.filter((capability) => capability.startsWith('font:'))
}

/** Hosts are compared whole, as `URL.host` gives them: a grant covers no subdomain and no other port. */
export function requireCapability(granted: readonly string[], capability: string): void {
  if (granted.includes(capability)) return
  throw new StandinError(
    'capability-not-granted',
    `The plugin lacks the capability ${JSON.stringify(capability.slice(0, 300))}. Add it to "capabilities".`,
  )
}
