import { originalPositionFor, type TraceMap } from '@jridgewell/trace-mapping'
import { type CrashReport, OWNER_PREFIX } from '../protocol/crash.js'

export interface ScriptPlace {
  /** In the uploaded file. */
  line?: number
  column?: number
  /** Like `parts/menu.tsx:12`, in the innermost of the author's own files. */
  source?: string
  /** The package or library in which it was thrown. */
  owner?: string
}

/** Leads the frames of a stack in the browser's script back to what the author wrote. */
export function placeInScript(map: TraceMap, frames: CrashReport['frames']): ScriptPlace {
  const place: ScriptPlace = {}
  for (const [scriptLine, scriptColumn] of frames) {
    const { source, line, column } = originalPositionFor(map, { line: scriptLine, column: scriptColumn - 1 })
    if (source === null) continue
    const name = map.sources[map.resolvedSources.indexOf(source)] ?? source
    if (name.startsWith(OWNER_PREFIX)) place.owner ??= name.slice(OWNER_PREFIX.length)
    else
      return {
        ...place,
        source: `${name}:${line}`,
        ...(source === map.resolvedSources[0] && { line, column: column + 1 }),
      }
  }
  return place
}

/** Like ` (in swiper, at parts/menu.tsx:12)`, or nothing. */
export function describePlace({ source, owner }: ScriptPlace): string {
  const parts = [owner && `in ${owner}`, source && `at ${source}`].filter(Boolean)
  return parts.length ? ` (${parts.join(', ')})` : ''
}
