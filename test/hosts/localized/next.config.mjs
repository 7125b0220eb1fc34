import { withStandin } from 'standin/next/config'

export default withStandin({ basePath: '/shop', trailingSlash: true, agentRules: false })
