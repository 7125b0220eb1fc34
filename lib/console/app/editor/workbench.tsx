import { type ReactNode, useMemo, useState } from 'react'
import type { Point } from '../../../api/schemas/points.js'
import { isStandinError } from '../../../common/errors.js'
import { change, useAll } from '../data/api.js'
import { useSession } from '../data/session.js'
import { useTenant } from '../data/tenant.js'
import { unsaved } from '../data/unsaved.js'
import { diagnosticsOf, Findings, Refusal } from '../plugins/findings.js'
import { Accepted, type Saved } from '../plugins/upload.js'
import { AboutPoint } from '../points/about.js'
import { runningAt } from '../points/status.js'
import { hasPage, useView } from '../preview/view.js'
import { Button } from '../ui/button.js'
import { DialogButton } from '../ui/dialog.js'
import { Badge, Notice } from '../ui/feedback.js'
import { Page } from '../ui/page.js'
import { CodeEditor, type Marks } from './code-editor.js'
import { DraftPreview } from './draft-preview.js'
import { type Newer, OvertakenDialog, readNewer } from './overtaken.js'
import { type Drafted, useDraft } from './use-draft.js'

export interface Start {
  name: string
  filename: string
  source: string
  /** The version that is edited. Null for a template. */
  version: number | null
  pointIds: string[]
}

type Outcome = Saved | { error: unknown; source: string }

const NO_MARKS: Marks = { severity: 'warning', diagnostics: [] }

/** What the server has said of this very text, at a save or for the preview. */
function marksOf(text: string, outcome: Outcome | undefined, { accepted, refused }: Drafted): Marks {
  const said = [outcome, refused, accepted].find((each) => each?.source === text)
  if (!said) return NO_MARKS
  if ('error' in said) return { severity: 'error', diagnostics: diagnosticsOf(said.error) }
  return { severity: 'warning', diagnostics: ('draft' in said ? said.draft : said.version).warnings }
}

function FollowedNotice({ name, points }: { name: string; points: Point[] }): ReactNode {
  const following = points.filter((point) =>
    runningAt(point).some((plugin) => plugin.name === name && !plugin.shared && plugin.followsLatest),
  )
  if (!following.length) return null
  return (
    <Notice tone="warn" title="What you save goes live at once">
      <p>The latest version of this plugin is always used at {following.map(({ id }) => id).join(', ')}.</p>
    </Notice>
  )
}

export function Workbench({ start, onSaved }: { start: Start; onSaved(saved: Saved): void }): ReactNode {
  const { tenant, to } = useTenant()
  const { name, filename, version } = start
  const kept = unsaved(useSession().user?.id, tenant, 'source', name, version ?? start.pointIds[0])
  const [initial, setInitial] = useState(() => ({ source: kept.read() ?? start.source, round: 0 }))
  const [text, setText] = useState(initial.source)
  const [outcome, setOutcome] = useState<Outcome>()
  const [newer, setNewer] = useState<Newer>()
  const [busy, setBusy] = useState(false)
  const { data: points } = useAll('GET /tenants/{tenant}/points', { tenant })
  const pointsNamed = (ids: string[]): Point[] => points?.filter(({ id }) => ids.includes(id)) ?? []
  const viewState = useView(pointsNamed(start.pointIds))
  const drafted = useDraft(filename, text, viewState[0], points !== undefined)
  const { accepted } = drafted
  const extended = pointsNamed(accepted ? Object.keys(accepted.draft.manifest.points) : start.pointIds)
  const marks = useMemo(() => marksOf(text, outcome, drafted), [text, outcome, drafted])
  const isChanged = text !== start.source

  function edit(source: string): void {
    setText(source)
    setOutcome(undefined)
    if (source === start.source) kept.drop()
    else kept.keep(source)
  }

  async function discard(): Promise<void> {
    edit(start.source)
    setInitial({ source: start.source, round: initial.round + 1 })
  }

  async function save(source: string, over?: Newer): Promise<void> {
    if (busy) return
    setBusy(true)
    // Under another name, this is the first version of another plugin.
    const savedName = accepted?.draft.name ?? name
    const basedOn = over?.version.version ?? (savedName === name ? (version ?? 0) : 0)
    try {
      const saved = {
        source,
        version: await change('POST /tenants/{tenant}/plugins', { tenant, query: { filename, basedOn }, body: source }),
      }
      kept.drop()
      setNewer(undefined)
      setOutcome(saved)
      onSaved(saved)
    } catch (error) {
      const found = isStandinError(error, 'conflict')
        ? await readNewer(tenant, savedName).catch(() => undefined)
        : undefined
      setNewer(found)
      if (!found) setOutcome({ source, error })
    }
    setBusy(false)
  }

  const actions = (
    <>
      {isChanged && (
        <DialogButton
          label="Discard changes"
          variant="quiet"
          title="Discard your changes?"
          submit="Discard changes"
          danger
          onSubmit={discard}
        >
          <p>The editor goes back to {version ? `version ${version}` : 'the template'}.</p>
        </DialogButton>
      )}
      <Button variant="primary" busy={busy} onClick={() => save(text)}>
        Save as a new version
      </Button>
    </>
  )
  const badge = (
    <>
      <Badge>{version ? `From version ${version}` : 'From a template that works'}</Badge>
      {(isChanged || !version) && <Badge tone="warn">Not saved</Badge>}
    </>
  )
  return (
    <div className="studio">
      <Page
        title={name}
        badge={badge}
        back={version ? [to(`/plugins/${name}`), name] : [to('/plugins'), 'Plugins']}
        actions={actions}
      >
        <div className="studio-panes halves">
          <div className="studio-side workbench">
            <FollowedNotice name={name} points={points ?? []} />
            {outcome && 'error' in outcome && <Refusal title="This was not accepted" {...outcome} />}
            {outcome && 'version' in outcome && <Accepted {...outcome} />}
            <CodeEditor
              key={initial.round}
              filename={filename}
              initial={initial.source}
              marks={marks}
              onChange={edit}
              onSave={save}
            />
            {!outcome && accepted && <Findings {...accepted.draft} source={accepted.source} />}
            {extended[0] && extended.some(hasPage) && (
              <details>
                <summary>What the point gives a plugin</summary>
                <AboutPoint point={extended[0]} />
              </details>
            )}
          </div>
          <DraftPreview {...drafted} {...{ filename, text, viewState }} points={extended} />
        </div>
      </Page>
      {newer && (
        <OvertakenDialog
          newer={newer}
          base={start.source}
          onSave={() => save(text, newer)}
          onClose={() => setNewer(undefined)}
        />
      )}
    </div>
  )
}
