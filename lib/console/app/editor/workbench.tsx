import { type ReactNode, useMemo, useState } from 'react'
import type { Draft } from '../../../api/schemas/plugins.js'
import type { Point } from '../../../api/schemas/points.js'
import { api, change, useAll } from '../data/api.js'
import { useSession } from '../data/session.js'
import { useTenant } from '../data/tenant.js'
import { diagnosticsOf, Findings, Refusal } from '../plugins/findings.js'
import { Accepted, type Saved } from '../plugins/upload.js'
import { AboutPoint } from '../points/about.js'
import { SideBySide } from '../points/side-by-side.js'
import { runningAt } from '../points/status.js'
import { Button } from '../ui/button.js'
import { DialogButton } from '../ui/dialog.js'
import { Badge, Notice } from '../ui/feedback.js'
import { Page } from '../ui/page.js'
import { CodeEditor, type Marks } from './code-editor.js'
import { unsaved } from './unsaved.js'

export interface Start {
  name: string
  filename: string
  source: string
  /** The version that is edited. Null for a template. */
  version: number | null
  pointIds: string[]
}

type Outcome = Saved | { draft: Draft; source: string } | { error: unknown; source: string }

function marksOf(outcome: Outcome | undefined): Marks {
  if (!outcome) return { severity: 'warning', diagnostics: [] }
  if ('error' in outcome) return { severity: 'error', diagnostics: diagnosticsOf(outcome.error) }
  return { severity: 'warning', diagnostics: ('draft' in outcome ? outcome.draft : outcome.version).warnings }
}

function FollowedNotice({ name, points }: { name: string; points: Point[] }): ReactNode {
  const following = points.filter((point) =>
    runningAt(point).some((plugin) => plugin.name === name && plugin.followsLatest),
  )
  if (!following.length) return null
  return (
    <Notice tone="warn" title="What you save goes live at once">
      <p>
        The latest version of this plugin is always used at {following.map(({ id }) => id).join(', ')}. Preview your
        changes first.
      </p>
    </Notice>
  )
}

export function Workbench({ start, onSaved }: { start: Start; onSaved(saved: Saved): void }): ReactNode {
  const { tenant, to } = useTenant()
  const { name, filename, version, pointIds } = start
  const kept = unsaved(useSession().user?.id, tenant, name, version ?? pointIds[0])
  const [initial, setInitial] = useState(() => ({ source: kept.read() ?? start.source, round: 0 }))
  const [text, setText] = useState(initial.source)
  const [outcome, setOutcome] = useState<Outcome>()
  const [busy, setBusy] = useState<'save' | 'preview'>()
  const { data: points = [] } = useAll('GET /tenants/{tenant}/points', { tenant })
  const extended = points.filter(({ id }) => pointIds.includes(id))
  const isChanged = text !== start.source

  function edit(source: string): void {
    setText(source)
    kept.keep(source)
  }

  async function discard(): Promise<void> {
    kept.drop()
    setText(start.source)
    setInitial({ source: start.source, round: initial.round + 1 })
    setOutcome(undefined)
  }

  async function send(purpose: 'save' | 'preview', source: string): Promise<void> {
    if (busy) return
    setBusy(purpose)
    const input = { tenant, query: { filename }, body: source }
    try {
      if (purpose === 'preview') {
        setOutcome({ source, draft: await api('POST /tenants/{tenant}/drafts', input) })
      } else {
        const saved = { source, version: await change('POST /tenants/{tenant}/plugins', input) }
        kept.drop()
        setOutcome(saved)
        onSaved(saved)
      }
    } catch (error) {
      setOutcome({ source, error })
    }
    setBusy(undefined)
    window.scrollTo(0, 0)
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
      {extended.some(({ kind }) => kind !== 'event') && (
        <Button icon="eye" busy={busy === 'preview'} onClick={() => send('preview', text)}>
          Preview
        </Button>
      )}
      <Button variant="primary" busy={busy === 'save'} onClick={() => send('save', text)}>
        Save as a new version
      </Button>
    </>
  )
  return (
    <Page
      title={name}
      badge={(isChanged || !version) && <Badge tone="warn">Not saved</Badge>}
      lead={version ? `Starting from version ${version}.` : 'This template already works. Change it as you like.'}
      back={version ? [to(`/plugins/${name}`), name] : [to('/plugins'), 'Plugins']}
      actions={actions}
    >
      <FollowedNotice name={name} points={points} />
      {outcome && 'error' in outcome && <Refusal title="This was not accepted" {...outcome} />}
      {outcome && 'version' in outcome && <Accepted {...outcome} />}
      {outcome && 'draft' in outcome && <Findings {...outcome.draft} source={outcome.source} />}
      <div className="with-aside">
        <CodeEditor
          key={initial.round}
          filename={filename}
          initial={initial.source}
          marks={useMemo(() => marksOf(outcome), [outcome])}
          onChange={edit}
          onSave={(source) => send('save', source)}
        />
        {extended[0] && <AboutPoint point={extended[0]} />}
      </div>
      {outcome && 'draft' in outcome && <SideBySide link={outcome.draft.preview} reveal />}
    </Page>
  )
}
