import { cache, type ReactNode } from 'react'
import { PreviewBar } from '../../browser/preview-bar.js'
import type { TenantRequest } from '../../server/open-requests.js'
import { standin } from '../standin.js'

const state = cache(() => ({ shown: false }))

/** Tells a preview's holder that this is not the live site: once a page, however many plugins it has. */
export function previewNotice({ preview, url }: TenantRequest): ReactNode {
  if (!preview || state().shown) return null
  state().shown = true
  const revisionUrl = `${standin().basePath}/api/standin/preview?page=${encodeURIComponent(url?.path ?? '')}`
  return <PreviewBar revision={preview.draftRevision} refusal={preview.draftRefusal} revisionUrl={revisionUrl} />
}
