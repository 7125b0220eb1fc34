import { z } from 'zod'
import { PageQuery, page } from '../schemas/common.js'
import { State } from '../schemas/history.js'
import { PreviewLink } from '../schemas/plugins.js'
import { Point, Revision } from '../schemas/points.js'
import { pluginRoutes } from './plugins.js'
import type { Routes } from './route.js'

export const historyRoutes = {
  'GET /tenants/{tenant}/points/{point}/history': {
    id: 'listStates',
    summary: 'What is live and what was, newest first, with who made each state and how it differs',
    permission: 'read',
    query: PageQuery,
    response: page(State),
  },
  'POST /tenants/{tenant}/points/{point}/history/{state}/preview': {
    id: 'previewState',
    summary: 'Make a link that shows an earlier state on the real site',
    permission: 'develop',
    body: pluginRoutes['POST /tenants/{tenant}/previews'].body.omit({ point: true, plugins: true, exact: true }),
    response: PreviewLink,
    status: 201,
  },
  'POST /tenants/{tenant}/points/{point}/history/{state}/restore': {
    id: 'restoreState',
    summary: 'Make an earlier state live again',
    permission: 'release',
    body: z.strictObject({ revision: Revision }),
    response: Point,
  },
} as const satisfies Routes
