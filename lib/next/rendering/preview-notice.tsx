import { cache, type ReactNode } from 'react'
import { PreviewBar } from '../../browser/preview-bar.js'
import { PreviewReporter } from '../../browser/preview-reporter.js'
import type { PreviewRender } from '../../protocol/preview.js'
import type { TenantRequest } from '../../server/open-requests.js'
import { standin } from '../standin.js'

const state = cache(() => ({ shown: false, awaited: [] as Promise<unknown>[] }))

/** Delays the report to the editing screen until `running` settles. `slotProps` needs it, as it renders no notice. */
export function reportAfter<Result>(running: Promise<Result>): Promise<Result> {
  state().awaited.push(running)
  return running
}

async function Report({ renders }: { renders: PreviewRender[] }): Promise<ReactNode> {
  await Promise.allSettled(state().awaited)
  return <PreviewReporter renders={[...renders]} />
}

/**
 * Tells a preview's holder that this is not the live site: once a page, however many plugins it has. In the
 * frame of an editing screen it tells the console how the plugins have run so far.
 */
export function previewNotice({ preview, url }: TenantRequest): ReactNode {
  if (preview?.renders) return <Report renders={preview.renders} />
  if (!preview || state().shown) return null
  state().shown = true
  const revisionUrl = `${standin().basePath}/api/standin/preview?page=${encodeURIComponent(url?.path ?? '')}`
  return <PreviewBar revision={preview.draftRevision} refusal={preview.draftRefusal} revisionUrl={revisionUrl} />
}
