import {
  type DecodedSourceMap,
  decodedMappings,
  encodedMappings,
  presortedDecodedMap,
  type SourceMapSegment,
  TraceMap,
  traceSegment,
} from '@jridgewell/trace-mapping'
import type MagicString from 'magic-string'

/** A file's text after some rounds of edits, and the maps that lead back through them, newest first. */
export interface Edited {
  code: string
  maps: TraceMap[]
}

export function applyEdits(edits: MagicString, earlier: TraceMap[] = []): Edited {
  if (!edits.hasChanged()) return { code: edits.original, maps: earlier }
  const map = { ...edits.generateDecodedMap({ hires: 'boundary' }), version: 3 } as DecodedSourceMap
  return { code: edits.toString(), maps: [presortedDecodedMap(map), ...earlier] }
}

/**
 * Leads a bundle's map back through the edits, to the files as they were uploaded. In `bundleMap` a file is named by
 * its index in `files`, which is also its index in the result's `sources`.
 */
export function traceBack(bundleMap: string, files: (Edited & { id: string })[]): TraceMap {
  const bundle = new TraceMap(bundleMap)
  const indexes = bundle.sources.map((source) => Number(source?.split(':').at(-1)))

  function trace([generated, source = -1, ...rest]: SourceMapSegment): SourceMapSegment {
    const index = indexes[source] ?? -1
    const file = files[index]
    if (!file) return [generated]
    let [line = 0, column = 0] = rest
    for (const map of file.maps) {
      const earlier = traceSegment(map, line, column)
      if (!earlier || earlier.length === 1) return [generated]
      ;[, , line, column] = earlier
    }
    return [generated, index, line, column]
  }

  const mappings = decodedMappings(bundle).map((segments) => segments.map(trace))
  return presortedDecodedMap({ version: 3, sources: files.map(({ id }) => id), names: [], mappings })
}

/** The map as JSON text, for code that has gained `linesAbove` lines at its top. */
export function serializeMap(map: TraceMap, linesAbove: number): string {
  const mappings = ';'.repeat(linesAbove) + encodedMappings(map)
  return JSON.stringify({ version: 3, sources: map.sources, names: [], mappings })
}
