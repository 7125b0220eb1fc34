import { withStandin } from 'standin/next/config'

export default withStandin({ output: 'standalone', agentRules: false })
