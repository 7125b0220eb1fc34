import { describeReuse, type ReuseReport } from '../../common/reuse.js'
import type { Inspected } from '../../inspect/types.js'
import { publicLines } from '../pack/public-files.js'
import type { PluginFile } from './plugin-file.js'

const MOST_LISTED = 20

function size(bytes: number): string {
  return bytes < 1024 ? `${bytes} bytes` : `${(bytes / 1024).toFixed(1)} KiB`
}

function listed(items: string[]): string[] {
  return items.length > MOST_LISTED ? [...items.slice(0, MOST_LISTED), `${items.length - MOST_LISTED} more`] : items
}

function reuseLine(point: string, reuse: ReuseReport, file: PluginFile): string {
  const { line, column = 1 } = reuse.preventedBy ?? {}
  const place = line ? file.locate({ line, column }) : undefined
  return `  at ${point}: ${describeReuse(reuse, place && `${place.file}:${place.line}:${place.column}`)}`
}

/** What an author should know of a file before it goes live. */
export function manifestLines(
  { manifest, trial = [] }: Pick<Inspected, 'manifest' | 'trial'>,
  file: PluginFile,
): string[] {
  const { points, anyPage, capabilities, libraries, browser } = manifest
  const declared = browser?.declarations.map(({ name }) => name) ?? []
  const packages = browser?.packages ?? []
  const total = packages.reduce((sum, { bytes }) => sum + bytes, 0)
  const facts = {
    size: [size(file.bytes.length)],
    'packed from': file.files > 1 ? [`${file.files} files`] : [],
    [anyPage ? 'can stand at' : 'extends']: Object.keys(points),
    'asks for': capabilities,
    imports: libraries.map(({ name, version }) => `lib:${name}@${version}`),
    'CPU time of the trial': listed(trial.map(({ point, cpuMs, limitMs }) => `${point} ${cpuMs} ms of ${limitMs}`)),
    // A packed file has the author's own declarations last.
    'sends to browsers':
      declared.length > MOST_LISTED
        ? [...declared.slice(-MOST_LISTED), `${declared.length - MOST_LISTED} more`]
        : declared,
    [`browser script, ${size(total)}`]: listed(packages.map(({ name, bytes }) => `${name} ${size(bytes)}`)),
  }
  return [
    ...Object.entries(facts).flatMap(([label, values]) => (values.length ? `  ${label}: ${values.join(', ')}` : [])),
    ...publicLines(file.fromPublic),
    ...listed(trial.flatMap(({ point, reuse }) => (reuse ? reuseLine(point, reuse, file) : []))),
  ]
}
