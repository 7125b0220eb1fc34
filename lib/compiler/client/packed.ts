/**
 * A packed file ends in a second bundle, of its client modules as they are built for browsers. That bundle stands in
 * line comments, so the file is still one ordinary module:
 *
 *     // standin:client {"modules":[…],"names":[…],"sources":[…],"mappings":"…"}
 *     //|import{useState as a}from"react";…export default{Counter:b}
 */
import { z } from 'zod'
import { refusal } from '../diagnostics.js'

const HEADER = '// standin:client '
const PREFIX = '//|'

const Header = z.object({
  /** The author's files, and the packages, that have the client modules which server code imports. */
  modules: z.array(z.string().max(300)),
  /** The keys of the bundle's default export. */
  names: z.array(z.string().max(300)),
  /** Whether one of the author's files calls `island()`. */
  hasIslands: z.boolean().optional(),
  /** A source map of the bundle. A package is one source, named `node_modules/<name>`, without places in it. */
  sources: z.array(z.string().max(300)).default([]),
  mappings: z.string().default(''),
})

export type PackedHeader = z.input<typeof Header>

export interface PackedClient extends z.output<typeof Header> {
  /** The line of the header. */
  line: number
  /** The bundle, on the lines that it has in the file. Null when the plugin was packed without `browser`. */
  source: string | null
}

export function writePackedClient(header: PackedHeader, code = ''): string {
  const lines = code ? code.trimEnd().split('\n') : []
  const text = [HEADER + JSON.stringify(header), ...lines.map((line) => PREFIX + line)].join('\n')
  // These would end a comment. They can stand only in strings, where the escape means the same.
  return `\n${text.replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029')}\n`
}

/** Takes an uploaded file apart. One that was not packed with client modules is all `server`. */
export function readPackedClient(filename: string, text: string): { server: string; client: PackedClient | null } {
  const start = text.lastIndexOf(`\n${HEADER}{`) + 1
  if (!start) return { server: text, client: null }
  const [first = '', ...rest] = text.slice(start).trimEnd().split('\n')
  const line = text.slice(0, start).split('\n').length
  const header = Header.safeParse(parseJson(first.slice(HEADER.length)))
  if (!header.success || !rest.every((each) => each.startsWith(PREFIX))) {
    const message = 'has been changed in or below the browser code that "standin pack" wrote. Pack the plugin again.'
    throw refusal('syntax-error', filename, [{ line, column: 1, message }])
  }
  const source = rest.length ? '\n'.repeat(line) + rest.map((each) => each.slice(PREFIX.length)).join('\n') : null
  return { server: text.slice(0, start), client: { ...header.data, line, source } }
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}
