import type { Report } from '../terminal.js'
import { connect, type OnlineOptions } from './connection.js'
import { liveReport } from './release.js'

export async function run(point: string, options: OnlineOptions): Promise<Report> {
  const { api, tenant } = connect(options)
  return liveReport([await api('POST /tenants/{tenant}/points/{point}/rollback', { tenant, point, body: {} })])
}
