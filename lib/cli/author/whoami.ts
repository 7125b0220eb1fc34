import type { Report } from '../terminal.js'
import { connect, type OnlineOptions } from './connection.js'

export async function run(options: OnlineOptions): Promise<Report> {
  const { api, url, tenant } = connect(options)
  const { user, platformAdmin, tenants } = await api('GET /session', {})
  const role = platformAdmin ? 'platform admin' : (tenants.find(({ slug }) => slug === tenant)?.role ?? null)
  const tokenFrom = process.env.STANDIN_TOKEN ? 'STANDIN_TOKEN' : 'standin login'
  return {
    json: { url, tenant, user, role, tokenFrom },
    lines: [
      `${user?.email ?? 'The admin token'} at ${url}`,
      `  tenant: ${tenant}`,
      `  role: ${role ?? 'none in this tenant'}`,
      `  token from: ${tokenFrom}`,
    ],
  }
}
