import { withStandin } from 'standin/next/config'

/**
 * A host that uses each of Next's file conventions and segment options. With CACHE_COMPONENTS set it is built with that
 * option, and with the files named `*.shells.jsx`. Without it, those named `*.classic.jsx` count instead.
 */
const shells = Boolean(process.env.CACHE_COMPONENTS)

export default withStandin({
  distDir: shells ? '.next/shells' : '.next/classic',
  pageExtensions: [shells ? 'shells.jsx' : 'classic.jsx', 'jsx', 'js'],
  ...(shells && { cacheComponents: true, partialPrefetching: true }),
  // Writing the build's cache takes longer than the build.
  experimental: { authInterrupts: true, agentUpgrade: false, turbopackFileSystemCacheForBuild: false },
  agentRules: false,
  rewrites: async () => [{ source: '/alias', destination: '/plain' }],
  headers: async () => [{ source: '/:path*', headers: [{ key: 'x-from-config', value: 'yes' }] }],
})
