import { withStandin } from 'standin/next/config'

export default withStandin({ serverExternalPackages: ['sqlite3'], typescript: { ignoreBuildErrors: true } })
