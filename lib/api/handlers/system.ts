import { setTimeout as sleep } from 'node:timers/promises'
import { StandinError } from '../../common/errors.js'
import type { Store } from '../../store/types.js'
import { openApiDocument } from '../openapi.js'
import { API_PATH } from '../paths.js'
import type { systemRoutes } from '../routes/system.js'
import type { Handlers } from '../types.js'

const PING_MS = 900

export function isStoreUp(store: Store): Promise<boolean> {
  const answered = store.ping().then(() => true)
  return Promise.race([answered, sleep(PING_MS, false, { ref: false })]).catch(() => false)
}

export const systemHandlers: Handlers<typeof systemRoutes> = {
  // Pages are served without the database, so losing it must not take every server out of the load balancer.
  'GET /health': async (_, { auth, isDraining }) => {
    if (isDraining()) throw new StandinError('overloaded', 'This server is shutting down.')
    return { status: (await isStoreUp(auth.store)) ? 'ready' : 'degraded' }
  },

  'GET /live': () => ({ status: 'alive' }),

  'GET /metrics': (_, { metrics }) => metrics.text(),

  'GET /openapi.json': ({ source }, { addresses }) => openApiDocument(addresses.root(source) + API_PATH),
}
