export const ROLES = ['admin', 'developer'] as const
export type Role = (typeof ROLES)[number]

/** What a role allows, and what an API token can be limited to. All but `platform` apply to one tenant. */
export const SCOPES = ['read', 'develop', 'release', 'manage', 'platform'] as const
export type Scope = (typeof SCOPES)[number]

export const ROLE_SCOPES: Record<Role, readonly Scope[]> = {
  developer: ['read', 'develop'],
  admin: ['read', 'develop', 'release', 'manage'],
}

/**
 * What a route asks of its caller: a scope, or nothing (`public`), any valid credential (`signed-in`), a person in
 * the console and not a token (`account`), or the metrics token (`metrics`).
 */
export type Permission = Scope | 'public' | 'signed-in' | 'account' | 'metrics'
