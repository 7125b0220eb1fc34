/** The components and other values that the browser's script has too. They are known by identity. */
import type { Untrusted } from '../react/element.js'

/** A name in the script, and the properties that lead from there to the value. */
export const clientExports = new Map<unknown, string[]>()

/** What `island()` has returned, by name. */
export const islandNames = new Map<unknown, string>()

/** Enough for `Table.Summary.Row`, also as a member of a module's namespace. */
const DEEPEST_MEMBER = 3

const isComponent = (value: Untrusted): boolean => typeof value === 'function' || value?.$$typeof !== undefined

export function addClientExports(values: [name: string, value: unknown][]): void {
  const found: [path: string[], value: Untrusted][] = values.map(([name, value]) => [[name], value])
  // The list grows on the way, so each value is known by its shortest path.
  for (const [path, value] of found) {
    if (Object(value) !== value || clientExports.has(value)) continue
    clientExports.set(value, path)
    if (path.length > DEEPEST_MEMBER) continue
    for (const key of Object.keys(value)) {
      if (/^[A-Z]|^default$/.test(key) && isComponent(value[key])) found.push([[...path, key], value[key]])
    }
  }
}

/** For a plugin that may predate the boundary: only what it has marked with `island()` still runs in browsers. */
export function keepOnlyIslands(): void {
  for (const value of clientExports.keys()) if (!(value as Untrusted).$island) clientExports.delete(value)
}

export function nameOf(type: Untrusted): string {
  const name = clientExports.get(type)?.join('.') ?? islandNames.get(type) ?? type?.displayName ?? type?.name
  return typeof type === 'string' ? type : name || 'component'
}

export function exportNamed(name: string): unknown {
  for (const [value, path] of clientExports) if (path.length === 1 && path[0] === name) return value
  return undefined
}
