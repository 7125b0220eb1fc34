/** What `withStandin` learns at build time. */
export interface Build {
  /** The package's `dist`, relative to the project. */
  dist: string
  basePath: string
  /** Next's `proxyClientMaxBodySize`. */
  cutAtBytes: number
  /** Next's `serverActions.bodySizeLimit`. */
  actionBytes: number
  /** Whether Next prerenders a shell for each page, as it does under `cacheComponents`. */
  hasShells: boolean
  /** Whether a page that is rendered afresh must not be prefetched. `NextVersion` has the reason. */
  declinesPrefetches: boolean
}

let build: Build | undefined

/** Next replaces the variable with its value in every bundle. */
export function readBuild(): Build {
  build ??= JSON.parse(process.env.STANDIN_BUILD as string) as Build
  return build
}
