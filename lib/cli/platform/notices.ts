import { StandinError } from '../../common/errors.js'
import { allPages, connectToSite, type OnlineOptions } from '../author/connection.js'
import { count, type Report, table } from '../terminal.js'

const NO_CHANNEL = 'No channel is set up. Give standin.config an onNotice, or set STANDIN_WEBHOOK_URL on the servers.'

export async function run(options: OnlineOptions & { test?: boolean; retry?: boolean }): Promise<Report> {
  const { api } = connectToSite(options)
  if (options.test) {
    const { channels } = await api('POST /notices/test')
    if (!channels.length) throw new StandinError('config-invalid', NO_CHANNEL)
    return { json: { channels }, lines: [`A test is on its way to the ${channels.join(' and the ')}.`] }
  }
  if (options.retry) {
    const { retried } = await api('POST /notices/retry')
    return { json: { retried }, lines: [`Sending ${count(retried, 'notice')} again.`] }
  }
  const { channels } = await api('GET /notices', { query: { limit: 1 } })
  const notices = await allPages((query) => api('GET /notices', { query }))
  const rows = notices.map(({ type, tenant, channel, attempts, dueAt, error }) => [
    type,
    tenant ?? '-',
    channel,
    String(attempts),
    dueAt ?? 'given up',
    error ?? '-',
  ])
  const header = ['NOTICE', 'TENANT', 'CHANNEL', 'ATTEMPTS', 'NEXT', 'LAST FAILURE']
  const none = channels.length ? 'No notice is waiting.' : NO_CHANNEL
  return { json: { channels, notices }, lines: rows.length ? table(header, rows) : [none] }
}
