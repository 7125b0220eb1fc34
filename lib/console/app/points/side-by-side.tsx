import { type ReactNode, useEffect, useRef, useState } from 'react'
import type { PreviewLink } from '../../../api/schemas/plugins.js'
import type { Point } from '../../../api/schemas/points.js'
import { api } from '../data/api.js'
import { SiteButton } from '../ui/button.js'
import { CopyField } from '../ui/copy-field.js'
import { Badge } from '../ui/feedback.js'
import { CheckField } from '../ui/fields.js'
import { Time } from '../ui/format.js'
import { Card } from '../ui/page.js'
import { type Entry, toChoices } from './choices.js'

/** A tenant's page may run plugins' code. It must not be able to lead the console's own tab elsewhere. */
const FRAME_RIGHTS = 'allow-scripts allow-same-origin allow-forms'

export async function createPreview(
  tenant: string,
  point: Point,
  entries: Entry[],
  options: { path?: string; minutes?: number } = {},
): Promise<PreviewLink> {
  const plugins = (await toChoices(tenant, entries)).map(({ grant: _grant, ...choice }) => choice)
  return api('POST /tenants/{tenant}/previews', { tenant, body: { point: point.id, plugins, ...options } })
}

/** With `reveal`, each new preview is scrolled into view. */
export function SideBySide({ link, reveal }: { link: PreviewLink; reveal?: boolean }): ReactNode {
  const ref = useRef<HTMLDivElement>(null)
  const previewFrame = useRef<HTMLIFrameElement>(null)
  const [zoomedOut, setZoomedOut] = useState(false)
  useEffect(() => {
    // A draft keeps its address from one save to the next, and setting it anew reloads the frame.
    if (previewFrame.current) previewFrame.current.src = link.url
    if (reveal) ref.current?.scrollIntoView()
  }, [link, reveal])
  return (
    <div ref={ref} className="stack">
      <CheckField
        label="Zoom out, to see the layout for wide screens"
        checked={zoomedOut}
        onChange={(event) => setZoomedOut(event.target.checked)}
      />
      <div className="columns">
        <div className="stack tight">
          <p>
            <Badge tone="good">Live</Badge> <span className="muted">What visitors get now</span>
          </p>
          <div className="frame" data-zoomed-out={zoomedOut}>
            <iframe title="The live page" src={link.liveUrl} sandbox={FRAME_RIGHTS} />
          </div>
        </div>
        <div className="stack tight">
          <p>
            <Badge tone="info">Preview</Badge> <span className="muted">Only you see this</span>
          </p>
          <div className="frame" data-zoomed-out={zoomedOut}>
            <iframe ref={previewFrame} title="The preview" sandbox={FRAME_RIGHTS} />
          </div>
        </div>
      </div>
      <Card
        title="Share or click through the preview"
        actions={<SiteButton href={link.url}>Open in a new tab</SiteButton>}
      >
        <CopyField label="Preview link" value={link.url} />
        <p className="muted small">
          Whoever has this link sees the preview, and nobody else. It expires <Time at={link.expiresAt} />. Use a new
          tab to follow links or to see pages that need a sign-in. What the plugin stores goes to a scratch copy.
        </p>
      </Card>
    </div>
  )
}
