import type { ReactNode } from 'react'
import type { Version } from '../../../api/schemas/plugins.js'
import { type PluginRef, pluginKey } from '../../../common/plugin-key.js'
import { useTenant } from '../data/tenant.js'
import { LinkButton } from '../ui/button.js'

interface NextStepsProps {
  /** The version to link to. Without a number it is the latest. */
  version: PluginRef & { version?: number; manifest: Pick<Version['manifest'], 'points'> }
  point: string
}

/** Links from a version to the editing screen of one of its points. */
export function NextSteps({ version: { name, shared, version, manifest }, point }: NextStepsProps): ReactNode {
  const { can, to } = useTenant()
  const canPreview = manifest.points[point]?.kind !== 'event'
  if (!canPreview && !can('release')) return null
  const label = can('release') ? (canPreview ? 'Preview and publish' : 'Publish') : 'Preview'
  return (
    <LinkButton
      icon={canPreview ? 'eye' : undefined}
      href={to(`/points/${point}/change`, { plugin: pluginKey({ name, shared }), ...(version && { version }) })}
      aria-label={`${label} ${shared ? 'the shared ' : ''}${name} at ${point}`}
    >
      {label}
    </LinkButton>
  )
}
