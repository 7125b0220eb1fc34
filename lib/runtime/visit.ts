import type { LiveTenant } from '../records/live.js'
import type { Visit } from './types.js'

/** The visit for a call that has no visitor, such as a job's or a delivery's. Failures are counted by `address`. */
export function visitWithoutRequest(tenant: LiveTenant, address = ''): Visit {
  return { tenant, visitorKey: null, preview: null, user: null, request: null, address }
}
