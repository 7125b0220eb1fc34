import type { ReactNode } from 'react'
import type { ActivePlugin, Point } from '../../../api/schemas/points.js'
import { pluginKey } from '../../../common/plugin-key.js'
import { useVersion } from '../data/plugins.js'
import { useTenant } from '../data/tenant.js'
import { CapabilityList } from '../plugins/capabilities.js'
import { LinkButton } from '../ui/button.js'
import { Notice } from '../ui/feedback.js'

interface HeldBackProps extends NonNullable<ActivePlugin['heldBack']> {
  point: Point
  plugin: ActivePlugin
}

/** A newer version that `latest` has not moved to. */
export function HeldBackNotice({ point, plugin, version, reason }: HeldBackProps): ReactNode {
  const { name, grant } = plugin
  const { can, to } = useTenant()
  const { data } = useVersion(plugin, version)
  const missing = data?.manifest.capabilities.filter((capability) => !grant.includes(capability))
  const review = can('release') && (
    <LinkButton href={to(`/points/${point.id}/change`, { plugin: pluginKey(plugin) })}>Review and approve</LinkButton>
  )
  return (
    <Notice tone="warn" title={`Version ${version} of ${name} is waiting for an admin's approval`} actions={review}>
      {missing && <p>{missing.length ? 'It asks for more than has been allowed so far:' : reason}</p>}
      {missing?.[0] && <CapabilityList capabilities={missing} />}
    </Notice>
  )
}
