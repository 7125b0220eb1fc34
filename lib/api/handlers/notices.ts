import { listUnsent, retryUnsent, sendTestNotice } from '../../notices/outbox.js'
import type { noticeRoutes } from '../routes/notices.js'
import type { Handlers } from '../types.js'

export const noticeHandlers: Handlers<typeof noticeRoutes> = {
  'GET /notices': async ({ query }, { records }) => ({
    ...(await listUnsent(records, query)),
    channels: records.channels,
  }),

  'POST /notices/test': async ({ caller }, { records }) => {
    await sendTestNotice(records, caller.actor)
    return { channels: records.channels }
  },

  'POST /notices/retry': async (_, { records }) => ({ retried: await retryUnsent(records) }),
}
