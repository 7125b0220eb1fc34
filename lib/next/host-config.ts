import type { Config } from '../points/config.js'
import { isStarted, standin } from './standin.js'

let loading: Promise<Config> | undefined

async function load(): Promise<Config> {
  const { default: config } = await import('standin-host-config')
  if (process.env.NODE_ENV === 'development' && isStarted()) standin().server.reconfigure(config)
  return config
}

/**
 * This bundle's own copy of the host's configuration: only here do its client components and Next's request functions
 * work. Under `next dev` an edit evaluates this module again, and the server hears of it.
 */
export function hostConfig(): Promise<Config> {
  loading ??= load()
  return loading
}
