import { StandinError } from '../common/errors.js'
import type { Server } from '../server/types.js'

/** The proxy, the pages and the route handlers are separate bundles. They share this, on `globalThis`. */
export interface Standin {
  server: Server
  basePath: string
  cutAtBytes: number
  /** Runs a function without the stores that Next and React keep for the current request. */
  outsideRequests<Result>(run: () => Result): Result
  /** Lets `headers()` and `cookies()` work inside `run` when a `force-static` page is rendered for one request. */
  withRequestVisible<Result>(run: () => Result): Result
  /** Whether Next will keep what is being computed: a prerendered page, or a cached function's result. */
  isBeingCached(): boolean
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
