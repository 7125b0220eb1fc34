import { type ReactNode, type SubmitEvent, useId, useState } from 'react'
import { useLocation, useParams } from 'wouter'
import type { Point } from '../../../api/schemas/points.js'
import { pluginKey } from '../../../common/plugin-key.js'
import { useApi, useRead } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { namesOf } from '../points/status.js'
import { PointPreview } from '../preview/point-preview.js'
import type { Previewed } from '../preview/view.js'
import { LoadedScreen } from '../shell/dead-ends.js'
import { Button, LinkButton } from '../ui/button.js'
import { DialogButton } from '../ui/dialog.js'
import { Badge, Notice } from '../ui/feedback.js'
import { focusFirstInvalid } from '../ui/form.js'
import { Page } from '../ui/page.js'
import { type Entry, resolveEntries, toPreviewed } from './choices.js'
import { Entries } from './entries.js'
import { PublishDialog } from './publish.js'
import { useEdits } from './use-edits.js'

/** Undefined until the entries' versions are read. A change of settings needs no new read. */
function usePreviewed(entries: Entry[]): Previewed | undefined {
  const { tenant } = useTenant()
  const wanted = entries.map((entry) => [pluginKey(entry), entry.version])
  const { data } = useRead(
    ['entries', tenant, wanted],
    async () => (await resolveEntries(tenant, entries)).map(([, version]) => version),
    { fresh: true },
  )
  return data?.map((version, index) => toPreviewed([entries[index] as Entry, version]))
}

function Editing({ point }: { point: Point }): ReactNode {
  const { can, to } = useTenant()
  const [, navigate] = useLocation()
  const formId = useId()
  const edits = useEdits(point)
  const [isPublishing, setPublishing] = useState(false)
  const back = to(`/points/${point.id}`)

  function review(event: SubmitEvent): void {
    event.preventDefault()
    setPublishing(can('release'))
  }

  function published(): void {
    edits.discard()
    navigate(back)
  }

  const actions = (
    <>
      {edits.isChanged && (
        <DialogButton
          label="Discard changes"
          variant="quiet"
          title="Discard your changes?"
          submit="Discard changes"
          danger
          onSubmit={async () => edits.discard()}
        >
          <p>This screen goes back to what is live: {namesOf(point, point.plugins)}.</p>
        </DialogButton>
      )}
      <LinkButton icon="clock" href={`${back}/history`}>
        History
      </LinkButton>
      {can('release') && (
        <Button variant="primary" type="submit" form={formId}>
          Publish
        </Button>
      )}
    </>
  )
  return (
    <div className="studio">
      <Page
        title={`Change: ${point.title ?? point.id}`}
        badge={edits.isChanged && <Badge tone="warn">Not published</Badge>}
        back={[back, point.title ?? point.id]}
        actions={actions}
      >
        <div className="studio-panes">
          <form id={formId} className="studio-side card stack" onSubmit={review} onInvalid={focusFirstInvalid}>
            {edits.isResumed && (
              <Notice tone="info">
                <p>These are your edits from before. Visitors do not see them yet.</p>
              </Notice>
            )}
            {!can('release') && <p className="muted">Try any version and settings here. Only an admin can publish.</p>}
            <Entries point={point} edits={edits} />
          </form>
          <PointPreview point={point} plugins={usePreviewed(edits.entries)} />
        </div>
      </Page>
      {isPublishing && (
        <PublishDialog
          pointId={point.id}
          entries={edits.entries}
          base={edits.base}
          onClose={() => setPublishing(false)}
          onPublished={published}
        />
      )}
    </div>
  )
}

export function EditingScreen(): ReactNode {
  const { tenant } = useTenant()
  const { point } = useParams<{ point: string }>()
  const query = useApi('GET /tenants/{tenant}/points/{point}', { tenant, point }, { fresh: true })
  return <LoadedScreen query={query}>{(loaded) => <Editing point={loaded} />}</LoadedScreen>
}
