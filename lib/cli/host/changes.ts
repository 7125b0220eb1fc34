import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { structuredPatch } from 'diff'
import { writeWhole } from '../files.js'

interface Change {
  file: string
  /** The file's new text. Without it the file stays as it is. */
  text?: string
}

interface Applied {
  files: { file: string; did: 'created' | 'edited' | 'kept' }[]
  /** Names each file, and shows the lines of each edit. */
  lines: string[]
}

const VERBS = { created: 'Created', edited: 'Edited', kept: 'Kept' }

function differences(before: string, after: string): string[] {
  const { hunks } = structuredPatch('', '', before, after, '', '', { context: 0, stripTrailingCr: true })
  const lines = hunks.flatMap((hunk) => hunk.lines).filter((line) => /^[+-]\s*\S/.test(line))
  return lines.map((line) => `    ${line[0]} ${line.slice(1)}`)
}

/** Writes the host's files. If one cannot be written, those before it are put back. */
export function applyChanges(changes: Change[]): Applied {
  const applied: Applied = { files: [], lines: [] }
  const undo: (() => void)[] = []
  try {
    for (const { file, text } of changes) {
      const before = existsSync(file) ? readFileSync(file) : undefined
      const did = text === undefined ? 'kept' : before ? 'edited' : 'created'
      applied.files.push({ file, did })
      applied.lines.push(`${VERBS[did]} ${file}`)
      if (text === undefined) continue
      // An existing file is written in place, so that it keeps its mode and its links.
      if (before) writeFileSync(file, text)
      else writeWhole(file, text)
      undo.push(() => (before ? writeFileSync(file, before) : rmSync(file)))
      if (before) applied.lines.push(...differences(before.toString(), text))
    }
  } catch (error) {
    for (const step of undo) step()
    throw error
  }
  return applied
}
