import type { ReactNode } from 'react'
import type { ActivePlugin, Point } from '../../../api/schemas/points.js'
import { useApi } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { CapabilityList } from '../plugins/capabilities.js'
import { LinkButton } from '../ui/button.js'
import { Notice } from '../ui/feedback.js'

interface HeldBackProps extends NonNullable<ActivePlugin['heldBack']> {
  point: Point
  plugin: ActivePlugin
}

/** A newer version that `latest` has not moved to. */
export function HeldBackNotice({ point, plugin: { name, grant }, version, reason }: HeldBackProps): ReactNode {
  const { tenant, can, to } = useTenant()
  const { data } = useApi('GET /tenants/{tenant}/plugins/{name}/versions/{version}', { tenant, name, version })
  const missing = data?.manifest.capabilities.filter((capability) => !grant.includes(capability))
  const review = can('release') && (
    <LinkButton href={to(`/points/${point.id}/change`, { plugin: name })}>Review and approve</LinkButton>
  )
  return (
    <Notice tone="warn" title={`Version ${version} of ${name} is waiting for an admin's approval`} actions={review}>
      {missing && <p>{missing.length ? 'It asks for more than has been allowed so far:' : reason}</p>}
      {missing?.[0] && <CapabilityList capabilities={missing} />}
    </Notice>
  )
}
