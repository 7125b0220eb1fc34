import { createContext, use } from 'react'
import type { Session } from '../../../api/schemas/people.js'
import type { Tenant } from '../../../api/schemas/tenants.js'
import { ROLE_SCOPES, SCOPES, type Scope } from '../../../auth/permissions.js'
import { useSession } from './session.js'

export const TenantContext = createContext<Tenant | null>(null)

/** Decides only what is shown. The API checks every call for itself. */
export function scopesIn({ platformAdmin, tenants }: Session, slug: string): readonly Scope[] {
  if (platformAdmin) return SCOPES
  const role = tenants.find((tenant) => tenant.slug === slug)?.role
  return role ? ROLE_SCOPES[role] : []
}

interface CurrentTenant {
  /** The tenant's slug. It is named after the parameter `{tenant}` in the API's paths. */
  tenant: string
  details: Tenant
  can(scope: Scope): boolean
  /** The address of one of this tenant's screens. */
  to(path: string, query?: Record<string, string | number>): string
}

export function useTenant(): CurrentTenant {
  const session = useSession()
  const details = use(TenantContext)
  if (!details) throw new Error('This screen needs a tenant.')
  return {
    tenant: details.slug,
    details,
    can: (scope) => scopesIn(session, details.slug).includes(scope),
    to(path, query = {}) {
      const search = String(new URLSearchParams(Object.entries(query).map(([name, value]) => [name, String(value)])))
      return `/tenants/${details.slug}${path}${search && `?${search}`}`
    },
  }
}
