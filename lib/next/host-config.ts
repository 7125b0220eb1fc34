import type { Config } from '../points/config.js'
import { isStarted, standin } from './standin.js'

let loading: Promise<Config> | undefined

async function load(): Promise<Config> {
  const { default: config } = await import('standin-host-config')
  if (process.env.NODE_ENV === 'development' && isStarted()) standin().server.reconfigure(config)
  return config
}

/**
 * Gives this bundle's own copy of the host's configuration. Client components and Next's request functions work only in
 * that copy. Under `next dev` an edit evaluates this module again, which passes the new copy to the server.
 */
export function hostConfig(): Promise<Config> {
  loading ??= load()
  return loading
}
