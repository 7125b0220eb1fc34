import type { Tenant } from './types.js'

type PluginAtPoint = {
  point: string
  plugin: string
  version: number
  /** Whether the plugin is the platform's. */
  shared: boolean
}

/** What each type of notice says. Times are ISO 8601. */
export interface NoticeDetails {
  /** A version kept failing, and does not run until `retryAt`. Failing again then is not reported again. */
  'plugin.suspended': PluginAtPoint & { reason: string; retryAt: string }
  /** A platform admin has suspended the tenant. */
  'tenant.suspended': { by: string }
  /** `by` is `system` for a rollout that kept failing, and only that has a `reason`. */
  'rollout.stopped': { point: string; plugins: { name: string; version: number }[]; by: string; reason: string | null }
  /** The release of a shared plugin's version has stopped. */
  'release.stopped': { plugin: string; version: number; by: string; reason: string | null }
  /** An activation that follows the latest version cannot move to this one until an admin approves it. */
  'version.waiting': PluginAtPoint & { reason: string }
  /** Whoever opens `link` can accept the invitation, so send it only to `email`. */
  'invitation.created': { email: string; role: 'admin' | 'developer'; link: string; expiresAt: string; by: string }
  /** A platform admin has asked for a test. */
  'notice.test': { by: string }
}

export type NoticeType = keyof NoticeDetails

interface NoticeContext {
  /** Null for a notice about the platform. */
  tenant: Tenant | null
  /** The e-mail addresses of the tenant's admins, or of the platform's where there is no tenant. */
  admins: string[]
  /** The screen of the console that shows the matter. */
  consoleUrl: string
}

/** What `onNotice` is given, and what the webhook is sent. */
export type Notice = {
  [Type in NoticeType]: {
    /** The same at every attempt. */
    id: string
    type: Type
    /** When it happened. */
    timestamp: string
    /** One sentence in English. It holds tenants' text, so escape it in HTML. */
    text: string
    data: NoticeContext & NoticeDetails[Type]
  }
}[NoticeType]
