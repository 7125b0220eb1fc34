import { StandinError } from '../common/errors.js'
import type { Config } from '../points/config.js'
import type { Server } from '../server/types.js'
import type { Passes } from './pass.js'
import type { PointFinder } from './point-finder.js'

/** The proxy, the pages and the route handlers are separate bundles. They share this, on `globalThis`. */
export interface Standin {
  server: Server
  basePath: string
  cutAtBytes: number
  passes: Passes
  findPoint: PointFinder
  reconfigure(config: Config): Promise<void>
}

const KEY = Symbol.for('standin')
const shared = globalThis as { [KEY]?: Standin }

export const isStarted = (): boolean => KEY in shared

export function setStandin(standin: Standin): void {
  shared[KEY] = standin
}

export function standin(): Standin {
  const started = shared[KEY]
  if (started) return started
  throw new StandinError('config-invalid', 'Standin has not started. Wrap the Next configuration in withStandin().')
}
