import { isIP } from 'node:net'
import type { buildConnector, Client } from 'undici'
import { StandinError } from '../../common/errors.js'
import { isReachable } from './address.js'
import { createResolve, type Resolve, SYSTEM_SOURCES } from './resolve.js'

export interface Network {
  resolve: Resolve
  /** Its `hostname` is always an address that has been checked. TLS verifies the name in `host`. */
  connect: buildConnector.connector
}

// undici takes 5 MB of the heap, so it is loaded at a plugin's first fetch.
let connector: buildConnector.connector | undefined

export const SYSTEM_NETWORK: Network = {
  resolve: createResolve(SYSTEM_SOURCES),
  async connect(options, done) {
    connector ??= (await import('undici')).buildConnector({ timeout: 5000 })
    connector(options, done)
  },
}

const MOST_ADDRESSES_TRIED = 3

/** Connects to the first address that answers. The name is never resolved again, so it cannot be rebound. */
function pinnedTo([address = '', ...others]: string[], network: Network): buildConnector.connector {
  return (options, done) =>
    network.connect({ ...options, hostname: address }, (...result) => {
      if (result[0] && others.length) pinnedTo(others, network)(options, done)
      else done(...result)
    })
}

export interface ConnectionRules {
  network: Network
  allowedPrivateAddresses: string[]
  /** Aborted when the guest's call ends. */
  signal: AbortSignal
}

/** A client for one request. None is kept, so that tenants never share a connection. */
export async function openClient(url: URL, rules: ConnectionRules, maxResponseSize: number): Promise<Client> {
  const { network, allowedPrivateAddresses: allowed, signal } = rules
  const name = url.hostname.replace(/^\[|\]$/g, '')
  const addresses = isIP(name) ? [name] : await network.resolve(name, signal)
  if (!addresses.length || !addresses.every((address) => isReachable(address, allowed))) {
    // The address is left out: it would tell a tenant about the host's own network.
    throw new StandinError('fetch-refused', `"${url.hostname}" is not at a public address, so it cannot be fetched.`)
  }
  const { Client } = await import('undici')
  return new Client(url.origin, {
    connect: pinnedTo(addresses.slice(0, MOST_ADDRESSES_TRIED), network),
    maxResponseSize,
  })
}
