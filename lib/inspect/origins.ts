/** Tells an author which of their components, and which package, an element came from. */
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping'
import type { Place } from '../compiler/diagnostics.js'
import { ORIGIN_SEPARATOR } from '../protocol/origins.js'

/** `standin pack` starts the code of each file with a comment that gives its path. */
const FILE_COMMENT = /^\s*\/\/ (\S+\.[cm]?[jt]sx?)$/
const PACKAGE = /.*node_modules\/((?:@[\w.-]+\/)?[\w.-]+)/
/** A frame points at the first argument of the call that makes an element, which is its type. */
const WRITTEN_NAME = /^([A-Z][\w$.]{0,60})/

interface Step {
  name: string
  place: Place
  /** The package or shared library whose code made the element. */
  madeIn: string | undefined
}

export interface Explained {
  /** The place of the element that the author wrote. */
  place: Place | undefined
  /** A sentence with a space before it, or empty. */
  text: string
}

/**
 * `map` leads from the compiled program to `source`, the uploaded file. A guest reports origins, so they may be false.
 * The result is undefined for a template in the author's own code, of which the validator knows the exact place.
 */
export function originExplainer(source: string, map: string): (origin: string) => Explained | undefined {
  const traced = new TraceMap(map)
  const lines = source.split('\n')
  let current: string | undefined
  const packages = lines.map((line) => {
    const path = line.length < 500 && FILE_COMMENT.exec(line)?.[1]
    if (path) current = PACKAGE.exec(path)?.[1]
    return current
  })

  function readStep(text: string): Step[] {
    const [, name = '', line, column] = /^([\w$.-]{0,80})@([1-9]\d{0,8}):([1-9]\d{0,8})$/.exec(text) ?? []
    if (!line) return []
    const found = originalPositionFor(traced, { line: Number(line), column: Number(column) - 1 })
    if (found.source === null) return []
    const place = { line: found.line, column: found.column + 1 }
    if (found.source !== traced.resolvedSources[0]) return [{ name, place, madeIn: found.source }]
    const written = WRITTEN_NAME.exec(lines[found.line - 1]?.slice(found.column, found.column + 200) ?? '')?.[1]
    return [{ name: written ?? name, place, madeIn: packages[found.line - 1] }]
  }

  return (origin) => {
    const steps = origin.split(ORIGIN_SEPARATOR).flatMap(readStep)
    const own = steps.findIndex(({ madeIn }) => !madeIn)
    if (own === 0 && origin.startsWith('@')) return undefined
    const { place } = steps[own] ?? {}
    const inner = steps[own < 0 ? 0 : own - 1]?.madeIn
    const component = steps[Math.max(own, 1)]?.name
    // A bundler numbers the names that two files share.
    const subject = component ? `<${component.replace(/(?<=[a-z])\d+$/, '')}>` : ''
    const from = [subject, inner].filter(Boolean).join(' of ')
    return { place, text: from && ` It comes from ${from}.` }
  }
}
