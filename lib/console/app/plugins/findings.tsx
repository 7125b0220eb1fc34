import type { ReactNode } from 'react'
import type { Version } from '../../../api/schemas/plugins.js'
import { type Diagnostic, isStandinError, messageOf } from '../../../common/errors.js'
import { Notice } from '../ui/feedback.js'
import { plural } from '../ui/format.js'
import { Excerpts } from './source.js'

export function diagnosticsOf(error: unknown): Diagnostic[] {
  return isStandinError(error) ? error.diagnostics : []
}

interface RefusalProps {
  title: string
  error: unknown
  source: string
}

/** Shows why a file was refused, with each diagnostic at its line of the source. */
export function Refusal({ title, error, source }: RefusalProps): ReactNode {
  const diagnostics = source ? diagnosticsOf(error) : []
  return (
    <Notice tone="bad" alert title={title}>
      <p>{diagnostics.length ? 'Nothing was stored, and what is live stays live.' : messageOf(error)}</p>
      <Excerpts source={source} diagnostics={diagnostics} tone="bad" />
    </Notice>
  )
}

/** The warnings about an accepted file, and what of it becomes public. */
export function Findings({
  manifest: { browser },
  warnings,
  source,
}: Pick<Version, 'manifest' | 'warnings'> & { source: string }): ReactNode {
  return (
    <>
      {warnings.length > 0 && (
        <Notice tone="warn" title={plural(warnings.length, 'warning')}>
          <Excerpts source={source} diagnostics={warnings} tone="warn" />
        </Notice>
      )}
      {browser && (
        <Notice tone="info" icon="eye" title="Part of this file becomes public">
          <p>
            Once it is live, this code is sent to visitors' browsers, where anyone can read it. The rest of the code
            stays on the server.
          </p>
          <ul>
            {browser.declarations.map(({ name, line }) => (
              <li key={`${name} ${line}`}>
                <code>{name}</code> <span className="muted">line {line}</span>
              </li>
            ))}
          </ul>
        </Notice>
      )}
    </>
  )
}
