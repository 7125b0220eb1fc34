import type { ReactNode } from 'react'
import type { Point } from '../../../api/schemas/points.js'
import type { Diagnostic } from '../../../common/errors.js'
import { pluginKey } from '../../../common/plugin-key.js'
import { useApi } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { Excerpts } from '../plugins/source.js'
import { AboutPoint } from '../points/about.js'
import { ErrorNotice } from '../ui/feedback.js'
import { Card } from '../ui/page.js'
import { PreviewPane } from './pane.js'
import { ShareButton, type ShareProps } from './toolbar.js'
import { createPreview, hasPage, type Previewed, usePreviewLink, useView } from './view.js'

function StoredExcerpt({
  plugin: { name, version = 'latest' },
  at,
}: {
  plugin: Previewed[0]
  at: Diagnostic
}): ReactNode {
  const { tenant } = useTenant()
  const { data: source } = useApi('GET /tenants/{tenant}/plugins/{name}/versions/{version}/source', {
    tenant,
    name,
    version,
  })
  return source && <Excerpts source={source} diagnostics={[at]} tone="bad" />
}

/** Stands where the page would, for a rule or an event. */
export function NoPage({ point, ...sharing }: { point: Point } & ShareProps): ReactNode {
  return (
    <div className="studio-side stack">
      {point.kind === 'rule' && (
        <Card
          title="Try it"
          lead="A rule has no page of its own. With a link, it runs for you alone."
          actions={<ShareButton {...sharing} data="live" />}
        />
      )}
      <AboutPoint point={point} />
    </div>
  )
}

/** Stored versions at one point, as they would be with these settings. `plugins` is undefined while they are loading. */
export function PointPreview({ point, plugins }: { point: Point; plugins: Previewed | undefined }): ReactNode {
  const { tenant } = useTenant()
  const viewState = useView([point])
  const { value: link, error } = usePreviewLink(point, plugins, viewState[0])
  const share: ShareProps['share'] = (sharing) => createPreview(tenant, point, plugins ?? [], sharing)
  if (!hasPage(point)) return <NoPage point={point} share={share} />

  function excerpt(key: string, at: Diagnostic): ReactNode {
    // The source of a shared plugin is the platform's.
    const plugin = plugins?.find((each) => pluginKey(each) === key && !each.shared)
    return plugin && <StoredExcerpt plugin={plugin} at={at} />
  }

  return (
    <PreviewPane points={[point]} hasPlugins={Boolean(plugins?.length)} {...{ viewState, link, share, excerpt }}>
      {error !== undefined && (
        <ErrorNotice title={link ? 'The preview is out of date' : 'The preview could not be made'} error={error} />
      )}
    </PreviewPane>
  )
}
