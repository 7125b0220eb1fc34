import { withStandin } from 'standin/next/config'

export default withStandin({
  serverExternalPackages: ['sqlite3'],
  // `npm run typecheck` does this, and the first `npm start` is quicker without it.
  typescript: { ignoreBuildErrors: true },
  agentRules: false,
  experimental: { agentUpgrade: false },
})
