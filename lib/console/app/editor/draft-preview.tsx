import type { ReactNode } from 'react'
import type { PreviewLink } from '../../../api/schemas/plugins.js'
import type { Point } from '../../../api/schemas/points.js'
import { type Diagnostic, messageOf } from '../../../common/errors.js'
import { api } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { diagnosticsOf } from '../plugins/findings.js'
import { Excerpts } from '../plugins/source.js'
import { PreviewPane } from '../preview/pane.js'
import { NoPage } from '../preview/point-preview.js'
import { hasPage, type Sharing, type ViewState } from '../preview/view.js'
import { Notice } from '../ui/feedback.js'
import type { Drafted } from './use-draft.js'

interface DraftPreviewProps extends Drafted {
  filename: string
  text: string
  points: Point[]
  viewState: ViewState
}

/** The text of the code editor on the real site. */
export function DraftPreview({
  filename,
  text,
  points,
  viewState,
  accepted,
  refused,
  isPaused,
}: DraftPreviewProps): ReactNode {
  const { tenant } = useTenant()
  async function share({ data, path }: Sharing): Promise<PreviewLink> {
    return (await api('POST /tenants/{tenant}/drafts', { tenant, query: { filename, data, path }, body: text })).preview
  }
  if (points[0] && !points.some(hasPage)) return <NoPage point={points[0]} share={share} hasFixedLifetime />

  const excerpt = (plugin: string, at: Diagnostic): ReactNode =>
    plugin === accepted?.draft.name && <Excerpts source={accepted.source} diagnostics={[at]} tone="bad" />
  const diagnostics = diagnosticsOf(refused?.error).slice(0, 1)
  const refusal = refused && (
    <Notice tone="bad" title={accepted ? 'The preview is out of date' : 'The preview could not be made'}>
      {!diagnostics.length && <p>{messageOf(refused.error)}</p>}
      <Excerpts source={refused.source} diagnostics={diagnostics} tone="bad" />
    </Notice>
  )
  const pause = isPaused && (
    <Notice tone="warn" title="The preview is out of date">
      <p>Each preview counts as an upload, so it rests after many. Refresh shows your text now.</p>
    </Notice>
  )
  return (
    <PreviewPane link={accepted?.draft.preview} hasPlugins hasFixedLifetime {...{ points, viewState, share, excerpt }}>
      {refusal || pause}
    </PreviewPane>
  )
}
