import type { IncomingHttpHeaders } from 'node:http'

export const asHeaders = (headers: IncomingHttpHeaders): Pick<Headers, 'get'> => ({
  get: (name) => headers[name]?.toString() ?? null,
})
