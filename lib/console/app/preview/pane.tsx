import type { ReactNode } from 'react'
import type { PreviewLink } from '../../../api/schemas/plugins.js'
import type { Point } from '../../../api/schemas/points.js'
import type { Diagnostic } from '../../../common/errors.js'
import { splitKey } from '../../../common/plugin-key.js'
import type { PreviewRender } from '../../../protocol/preview.js'
import { labelOf } from '../data/plugins.js'
import { useTenant } from '../data/tenant.js'
import { Loading, Notice } from '../ui/feedback.js'
import { toast } from '../ui/toast.js'
import { Frames, type Report } from './frames.js'
import { type ShareProps, Toolbar } from './toolbar.js'
import type { ViewState } from './view.js'

export interface PaneProps extends ShareProps {
  /** Where the previewed plugins run. */
  points: Point[]
  viewState: ViewState
  link: PreviewLink | undefined
  /** False when the original is previewed. */
  hasPlugins: boolean
  /** Shows the lines of a plugin's source at which it failed. */
  excerpt(pluginKey: string, at: Diagnostic): ReactNode
  /** Notices that lie over the page. */
  children: ReactNode
}

function Failure({ plugin, failure, excerpt }: PreviewRender & Pick<PaneProps, 'excerpt'>): ReactNode {
  if (!failure) return null
  const { message, line, column = 1 } = failure
  return (
    <Notice tone="bad" alert title={`${labelOf(splitKey(plugin))} failed${line ? ` at line ${line}` : ''}`}>
      <p>{message}</p>
      {line && excerpt(plugin, { line, column, message: '' })}
      <p className="muted small">Visitors would get the page without it.</p>
    </Notice>
  )
}

function NotShown({ points, data }: { points: Point[]; data: string }): ReactNode {
  const needsSignIn = data === 'live' && points.some(({ guarded }) => guarded)
  return (
    <Notice tone="warn" title="The plugin is not on this page">
      <p>
        {needsSignIn
          ? 'Its page is not for everyone, and nobody is signed in here. Choose sample data, or get a link and sign in.'
          : 'Choose another page, or get a link. The page may lack this point, lead elsewhere, or refuse to be framed.'}
      </p>
    </Notice>
  )
}

/** The real page with the previewed plugins in it, and what went wrong with them. */
export function PreviewPane({ link, hasPlugins, excerpt, children, ...toolbar }: PaneProps): ReactNode {
  const { details } = useTenant()
  const { points, viewState } = toolbar
  const [view, change] = viewState

  /** Undefined for an address outside the tenant's site, which may itself lie under a path. */
  function pathOnSite(href: string): string | undefined {
    const [site, url] = [new URL(details.url), URL.parse(href)]
    const base = site.pathname.replace(/\/$/, '')
    if (url?.origin !== site.origin || !`${url.pathname}/`.startsWith(`${base}/`)) return undefined
    url.searchParams.delete('standin-preview')
    return (url.pathname.slice(base.length) || '/') + url.search
  }

  function notices(shown: Report | undefined): ReactNode {
    // A page that is no point says nothing of a slot that the host reads for its values, such as a theme.
    const isShown = shown?.renders
      ? shown.renders.some(({ point }) => points.some(({ id }) => id === point))
      : points.some(({ kind }) => kind !== 'page')
    return (
      <>
        {children}
        {shown?.renders?.map((render) => (
          <Failure key={`${render.point} ${render.plugin}`} {...render} excerpt={excerpt} />
        ))}
        {hasPlugins && shown?.isComplete && shown.address === link && !isShown && (
          <NotShown points={points} data={view.data} />
        )}
      </>
    )
  }

  return (
    <section className="preview" aria-label="Preview">
      <Toolbar {...toolbar} path={view.path ?? (link && pathOnSite(link.url)) ?? '/'} />
      {link ? (
        <Frames
          address={link}
          width={view.width}
          onLink={(href) => change({ path: pathOnSite(href) ?? view.path })}
          onForm={() => toast('Forms are not sent from here. Get a link to try them.')}
        >
          {notices}
        </Frames>
      ) : (
        <div className="stage">
          <div className="stage-notices stack tight">{children || <Loading />}</div>
        </div>
      )}
    </section>
  )
}
