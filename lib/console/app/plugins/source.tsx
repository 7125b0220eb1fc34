import { type ReactNode, useEffect, useRef } from 'react'
import type { Diagnostic } from '../../../common/errors.js'
import type { Tone } from '../ui/feedback.js'
import { count } from '../ui/format.js'

/** A bundled file can be one line of megabytes, or a hundred thousand lines. */
const LONGEST_LINE = 400
const MOST_LINES = 2000
const CONTEXT = 2

/** The line breaks that JavaScript counts. */
const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/

/** The line, or of a long one the part around `column`. */
export function clip(text: string, column = 1): string {
  const start = text.length > LONGEST_LINE ? Math.max(0, column - LONGEST_LINE / 2) : 0
  return `${start ? '…' : ''}${text.slice(start, start + LONGEST_LINE)}${start + LONGEST_LINE < text.length ? '…' : ''}`
}

interface LinesProps {
  lines: string[]
  from: number
  to: number
  mark?: Diagnostic
  tone: Tone
}

function Lines({ lines, from, to, mark, tone }: LinesProps): ReactNode {
  const first = Math.max(1, from)
  return (
    <div className="listing">
      {lines.slice(first - 1, to).map((text, index) => {
        const number = first + index
        const isMarked = number === mark?.line
        return (
          <div key={number} className="listing-line" data-tone={isMarked ? tone : undefined}>
            <span className="listing-number">{number}</span>
            <code>{clip(text, isMarked ? mark.column : 1)}</code>
            {isMarked && mark.message && (
              <p className="listing-note">
                <strong>
                  Line {mark.line}, column {mark.column}:
                </strong>{' '}
                {mark.message}
              </p>
            )}
          </div>
        )
      })}
    </div>
  )
}

/** Each diagnostic on its line of the source, with the lines around it. */
export function Excerpts({
  source,
  diagnostics,
  tone,
}: {
  source: string
  diagnostics: Diagnostic[]
  tone: Tone
}): ReactNode {
  const lines = source.split(LINE_BREAK)
  return diagnostics.map((mark) => {
    const key = `${mark.line}:${mark.column} ${mark.message}`
    if (!source || mark.line > lines.length) return <p key={key}>{mark.message}</p>
    return <Lines key={key} lines={lines} from={mark.line - CONTEXT} to={mark.line + CONTEXT} mark={mark} tone={tone} />
  })
}

/** A whole file, scrolled to `line` if one is given. */
export function Source({ source, line }: { source: string; line: number }): ReactNode {
  const ref = useRef<HTMLDivElement>(null)
  useEffect(() => {
    if (line) ref.current?.querySelector('[data-tone]')?.scrollIntoView({ block: 'center' })
  }, [line])
  const lines = source.trimEnd().split(LINE_BREAK)
  const from = line > MOST_LINES ? line - MOST_LINES / 2 : 1
  return (
    <div ref={ref} className="stack tight">
      <Lines lines={lines} from={from} to={from + MOST_LINES - 1} mark={{ line, column: 1, message: '' }} tone="bad" />
      {lines.length > MOST_LINES && (
        <p className="muted">This is a part of {count(lines.length)} lines. Download the file to see all.</p>
      )}
    </div>
  )
}
