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

type Segment = Readonly<SourceMapSegment>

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

/** The segment whose last fields are the line and column, from 0, that those of `segment` had before the edits. */
export function originOf({ maps }: Edited, segment: Segment): Exclude<Segment, readonly [number]> | undefined {
  let found: Segment | null = segment
  for (const map of maps) if (found && found.length !== 1) found = traceSegment(map, found[2], found[3])
  return found && found.length !== 1 ? found : undefined
}

/**
 * Leads a bundle's map back through the edits, to the files as they were uploaded. In `bundleMap` a file is named by
 * its index in `files`, which is also its index in the result's `sources`.
 */
export function traceBack(bundleMap: string, files: (Edited & { id: string })[]): TraceMap {
  const bundle = new TraceMap(bundleMap)
  const indexes = bundle.sources.map((source) => Number(source?.split(':').at(-1)))

  function trace(segment: SourceMapSegment): SourceMapSegment {
    const index = indexes[segment[1] ?? -1] ?? -1
    const origin = files[index] && originOf(files[index], segment)
    return origin ? [segment[0], index, origin[2], origin[3]] : [segment[0]]
  }

  const mappings = decodedMappings(bundle).map((segments) => segments.map(trace))
  return presortedDecodedMap({ version: 3, sources: files.map(({ id }) => id), names: [], mappings })
}

/** The map as JSON text, for code that has gained `linesAbove` lines at its top. */
export function serializeMap(map: TraceMap, linesAbove: number): string {
  const mappings = ';'.repeat(linesAbove) + encodedMappings(map)
  return JSON.stringify({ version: 3, sources: map.sources, names: [], mappings })
}
