import { Fragment, type ReactNode, useRef, useState } from 'react'
import type { Version } from '../../../api/schemas/plugins.js'
import { change } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { Button } from '../ui/button.js'
import { useDrop } from '../ui/drop.js'
import { Notice } from '../ui/feedback.js'
import { Icon } from '../ui/icon.js'
import { Card } from '../ui/page.js'
import { FILE_TYPES, fileText } from './file-text.js'
import { diagnosticsOf, Findings, Refusal } from './findings.js'
import { VersionPoints } from './version-points.js'

export interface Saved {
  version: Version & { created: boolean }
  source: string
}

type Outcome = { id: number; filename: string } & (Saved | { error: unknown; source: string })

/** Shows which version an accepted file became, with links to the next steps. */
export function Accepted({ version, source }: Saved): ReactNode {
  const { name, version: number, created } = version
  const title = created
    ? `Saved as version ${number} of ${name}`
    : `Nothing changed: this is version ${number} of ${name}`
  return (
    <Card>
      <Notice tone={created ? 'good' : 'neutral'} alert title={title} />
      <Findings {...version} source={source} />
      <VersionPoints version={version} />
    </Card>
  )
}

interface FileDropProps {
  send(file: File): Promise<Saved['version']>
  accepted(saved: Saved): ReactNode
  /** Controls for the upload's options. */
  children?: ReactNode
}

export function FileDrop({ send, accepted, children }: FileDropProps): ReactNode {
  const input = useRef<HTMLInputElement>(null)
  const [outcomes, setOutcomes] = useState<Outcome[]>([])
  const [checking, setChecking] = useState<string>()

  async function upload(file: File): Promise<Outcome> {
    const about = { id: Math.random(), filename: file.name }
    try {
      const version = await send(file)
      return { ...about, version, source: await fileText(file) }
    } catch (error) {
      return { ...about, error, source: diagnosticsOf(error).length ? await fileText(file) : '' }
    }
  }

  async function uploadAll(files: File[]): Promise<void> {
    setOutcomes([])
    for (const file of files) {
      setChecking(file.name)
      const outcome = await upload(file)
      setOutcomes((earlier) => [...earlier, outcome])
    }
    setChecking(undefined)
  }

  return (
    <div className="stack">
      <div className="drop-zone" data-over={useDrop(uploadAll)}>
        <Icon name="upload" />
        <p aria-live="polite">
          <strong>{checking ? `Checking ${checking}…` : 'Drop a plugin file here'}</strong>{' '}
          <span className="muted">({FILE_TYPES.join(', ')})</span>
        </p>
        <Button busy={checking !== undefined} onClick={() => input.current?.click()}>
          Choose a file
        </Button>
        <input
          ref={input}
          type="file"
          accept={FILE_TYPES.join()}
          multiple
          hidden
          onChange={({ target }) => {
            void uploadAll([...(target.files ?? [])])
            // The same file can then be chosen again, once it is fixed.
            target.value = ''
          }}
        />
      </div>
      {children}
      {outcomes.map((outcome) =>
        'version' in outcome ? (
          <Fragment key={outcome.id}>{accepted(outcome)}</Fragment>
        ) : (
          <Refusal key={outcome.id} title={`${outcome.filename} was not accepted`} {...outcome} />
        ),
      )}
    </div>
  )
}

export function Upload(): ReactNode {
  const { tenant } = useTenant()
  const send = (file: File): Promise<Saved['version']> =>
    change('POST /tenants/{tenant}/plugins', { tenant, query: { filename: file.name }, body: file })
  return <FileDrop send={send} accepted={(saved) => <Accepted {...saved} />} />
}
