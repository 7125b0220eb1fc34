import type { z } from 'zod'
import type { Permission } from '../../auth/permissions.js'

export interface Route {
  /** The operation's id in the OpenAPI document. */
  id: string
  summary: string
  permission: Permission
  /** Also answered when the server is addressed by an IP address, as load balancers and scrapers do. */
  byAddress?: true
  query?: z.ZodObject
  /** JSON of this schema, or `file`: the raw body, whatever its content type. */
  body?: z.ZodObject | 'file'
  /** The limit on the size of a `file`, where it is not `fileBytes`. */
  fileLimit?: 'mediaFileBytes'
  /** JSON of this schema, or text of this media type, unless the handler sets another. Left out, the answer is 204. */
  response?: z.ZodType | `${string}/${string}`
  /** The status of success, where it is not 200. An upload of unchanged code gets 200 all the same. */
  status?: 201
}

/** Routes by method and path, as in `GET /tenants/{tenant}`. */
export type Routes = Record<`${'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE'} /${string}`, Route>
