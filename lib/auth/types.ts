import type { ConsoleUser } from '../points/config.js'
import type { users } from '../store/schema.js'
import type { Store } from '../store/types.js'
import type { Scope } from './permissions.js'

export type Account = typeof users.$inferSelect

/** What the functions of this folder work with. */
export interface Auth {
  store: Store
  secret: string
  adminToken: string
  consoleUser(request: Request): ConsoleUser | null | Promise<ConsoleUser | null>
}

/** Who makes a request. It is read anew each time, so that whatever is revoked is revoked at once. */
export interface Caller {
  via: 'password' | 'host' | 'token' | 'admin-token'
  /** Null for the admin token. */
  account: Account | null
  /** How the audit names the caller. */
  actor: string
  sessionId?: string
  /** What an API token is held to, beyond its owner's rights. */
  token?: { id: string; tenantId: string | null; scopes: Scope[] }
}

/** Where an attempt with a password comes from. */
export interface Source {
  address: string
  secure: boolean
  headers: Pick<Headers, 'get'>
}
