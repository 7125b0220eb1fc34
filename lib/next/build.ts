import type { RouteTable } from '../app-routes/table.js'

/** What `withStandin` learns at build time. */
export interface Build {
  /** The package's `dist`, relative to the project. */
  dist: string
  basePath: string
  /** Next's `proxyClientMaxBodySize`. */
  cutAtBytes: number
  routes: RouteTable
}

/** Next replaces the variable with its value in every bundle. */
export function readBuild(): Build {
  return JSON.parse(process.env.STANDIN_BUILD as string)
}
