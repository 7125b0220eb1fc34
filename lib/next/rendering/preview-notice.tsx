import { cache, type ReactNode } from 'react'
import { PreviewBar } from '../../browser/preview-bar.js'
import { standin } from '../standin.js'
import type { Arrival } from '../visit.js'

const state = cache(() => ({ shown: false }))

/** Tells a preview's holder that this is not the live site: once a page, however many plugins it has. */
export function previewNotice({ preview, pass }: Arrival): ReactNode {
  if (!preview || state().shown) return null
  state().shown = true
  const url = `${standin().basePath}/api/standin/preview?page=${encodeURIComponent(pass?.path ?? '')}`
  return <PreviewBar revision={preview.draftRevision} revisionUrl={url} />
}
