import { randomUUID } from 'node:crypto'
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { usageError } from './failure.js'

/** The nearest folder, from `from` upwards, that holds `name`. */
export function findUpwards(from: string, name: string): string | undefined {
  if (existsSync(join(from, name))) return from
  return dirname(from) === from ? undefined : findUpwards(dirname(from), name)
}

/** A path as it is shown: from the working folder. */
export function shown(path: string): string {
  return relative(process.cwd(), path) || '.'
}

/** Writes the file whole or not at all, and makes its folder. */
export function writeWhole(path: string, content: string | Uint8Array, mode?: number): void {
  mkdirSync(dirname(path), { recursive: true })
  const draft = `${path}.${randomUUID()}`
  try {
    writeFileSync(draft, content, { mode, flush: true })
    renameSync(draft, path)
  } finally {
    rmSync(draft, { force: true })
  }
}

/** Tells whether it wrote the file: one that exists is left alone. */
export function writeIfAbsent(path: string, content: string): boolean {
  if (existsSync(path)) return false
  writeWhole(path, content)
  return true
}

export function asJsonFile(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`
}

/** `fix` is what to do about a file that is no JSON of the shape that `parse` takes. */
export function readJsonFile<Value>(path: string, parse: (value: unknown) => Value, fix: string): Value {
  const text = readFileSync(path, 'utf8').replace(/^\uFEFF/, '')
  try {
    return parse(JSON.parse(text))
  } catch {
    throw usageError(`${path} is damaged, or from another release. ${fix}`)
  }
}
