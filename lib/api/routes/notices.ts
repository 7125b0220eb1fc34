import { z } from 'zod'
import { PageQuery } from '../schemas/common.js'
import { Channels, UnsentNotice } from '../schemas/notices.js'
import type { Routes } from './route.js'

export const noticeRoutes = {
  'GET /notices': {
    id: 'listUnsentNotices',
    summary: 'The notices that have not reached the host, newest first',
    permission: 'platform',
    query: PageQuery,
    response: z.object({ items: z.array(UnsentNotice), cursor: z.string().nullable(), channels: Channels }),
  },
  'POST /notices/test': {
    id: 'sendTestNotice',
    summary: 'Send a test through each channel',
    permission: 'platform',
    response: z.object({ channels: Channels }),
  },
  'POST /notices/retry': {
    id: 'retryNotices',
    summary: 'Try the notices that failed again now',
    permission: 'platform',
    response: z.object({ retried: z.int() }),
  },
} as const satisfies Routes
