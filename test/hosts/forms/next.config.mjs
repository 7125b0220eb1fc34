import { withStandin } from 'standin/next/config'

export default withStandin({
  agentRules: false,
  redirects: () => [{ source: '/moved', destination: '/page', permanent: false }],
})
