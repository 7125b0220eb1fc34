import type { ReactNode } from 'react'
import type { ActivePlugin, Point } from '../../../api/schemas/points.js'
import { isSamePlugin } from '../../../common/plugin-key.js'
import { describeReuse } from '../../../common/reuse.js'
import { useApi } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { Badge } from '../ui/feedback.js'

/** Whether the renders of a live plugin are reused, and if not, which read prevents it. */
export function ReuseNote({ point, plugin }: { point: Point; plugin: ActivePlugin }): ReactNode {
  const { tenant } = useTenant()
  const { data } = useApi('GET /tenants/{tenant}/points/{point}/reuse', { tenant, point: point.id }, { live: true })
  if (data && !data.isOn)
    return <p className="muted small">Rendered for every request: the host has turned reuse off.</p>
  const side = point.plugins.includes(plugin) ? 'stable' : 'rollout'
  const found = data?.items.find(
    (item) =>
      item.side === side && item.version === plugin.version && isSamePlugin({ ...item, name: item.plugin }, plugin),
  )
  if (!found?.reuse) return null
  const { preventedBy } = found.reuse
  return (
    <p className="muted small">
      {preventedBy ? <Badge tone="warn">Not reused</Badge> : <Badge tone="good">Reused</Badge>}{' '}
      {describeReuse(found.reuse, preventedBy?.line ? `line ${preventedBy.line}` : undefined)}
      {found.basis === 'sample' && ' This is from a run on the sample data.'}
    </p>
  )
}
