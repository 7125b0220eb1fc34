import type { ReactNode } from 'react'
import type { Version } from '../../../api/schemas/plugins.js'
import { useTenant } from '../data/tenant.js'
import { LinkButton } from '../ui/button.js'

/** The ways on from a version, for one of its points. */
export function NextSteps({
  version: { name, version, manifest },
  point,
}: {
  version: Version
  point: string
}): ReactNode {
  const { can, to } = useTenant()
  const query = { plugin: name, version }
  return (
    <div className="row">
      {manifest.points[point]?.kind !== 'event' && (
        <LinkButton icon="eye" href={to(`/points/${point}/preview`, query)} aria-label={`Preview ${name} at ${point}`}>
          Preview
        </LinkButton>
      )}
      {can('release') && (
        <LinkButton href={to(`/points/${point}/change`, query)} aria-label={`Activate ${name} at ${point}`}>
          Activate
        </LinkButton>
      )}
    </div>
  )
}
