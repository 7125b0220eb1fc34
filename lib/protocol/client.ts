/**
 * How a tree with client components travels to the browser. The guest runs the server components and writes what they
 * leave as JSON. The guest and the browser then both render what `readTree` makes of that JSON, so hydration matches.
 */

/** The export of a packed file that holds, by name, what its server code imports from client modules. */
export const CLIENT_EXPORT = '$standinClient'

/** The one prop of an island that is such a tree. */
export const TREE_PROP = '$standin-tree'

/** What the compiler tells the guest when the boundary is in force. */
export interface Boundary {
  /** The names under which the browser's script has the values of `CLIENT_EXPORT`. */
  names: string[]
  /** By point id: the props that the entry's component reads, where the source shows that. */
  propsRead: Record<string, string[]>
  /** The plugin uses `island()`, so it may have been written when 'use client' had no effect. */
  hasIslands: boolean
}

/** The name in the browser's script of an entry's component, in a plugin file that starts with 'use client'. */
export function entryName(point: string): string {
  return `${point}:component`
}

export type BuiltIn = 'Fragment' | 'Suspense' | 'Link' | 'Form' | 'BrowserOnly' | 'Outlet'

/** A value that JSON has no form for. A list that starts with `$` is always one of these. */
export type Tagged =
  | ['$', 'element', type: unknown, key: string | null, props: unknown]
  /** A name in the script, and then the properties that lead on from there, as in `Form.Item`. */
  | ['$', 'export', ...path: string[]]
  | ['$', 'built-in', name: BuiltIn]
  | ['$', 'list' | 'set', items: unknown[]]
  | ['$', 'map', entries: unknown[]]
  | ['$', 'date' | 'query' | 'number' | 'bigint', text: string]
  | ['$', 'undefined']

export interface ClientTree {
  root: unknown
  /** A host action's refusal, which the `<Form>` of that action shows. */
  refusal?: { action: string; error: string }
}

export interface TreeParts {
  element(type: unknown, props: Record<string, unknown>, key: string | null): unknown
  exported(name: string): unknown
  builtIns: Record<BuiltIn, unknown>
}

export function readTree(value: unknown, parts: TreeParts): unknown {
  if (typeof value !== 'object' || value === null) return value
  const readAll = (items: unknown[]): unknown[] => items.map((item) => readTree(item, parts))
  if (!Array.isArray(value)) {
    const fields: Record<string, unknown> = { ...value }
    for (const name in fields) if (typeof fields[name] === 'object') fields[name] = readTree(fields[name], parts)
    return fields
  }
  if (value[0] !== '$') return readAll(value)
  const tagged = value as Tagged
  switch (tagged[1]) {
    case 'element':
      return parts.element(readTree(tagged[2], parts), readTree(tagged[4], parts) as Record<string, unknown>, tagged[3])
    case 'export': {
      const [, , name = '', ...path] = tagged
      return path.reduce((owner, property) => Object(owner)[property], parts.exported(name))
    }
    case 'built-in':
      return parts.builtIns[tagged[2]]
    case 'list':
      return readAll(tagged[2])
    case 'set':
      return new Set(readAll(tagged[2]))
    case 'map':
      return new Map(readAll(tagged[2]) as [unknown, unknown][])
    case 'date':
      return new Date(Number(tagged[2]))
    case 'query':
      return new URLSearchParams(tagged[2])
    case 'number':
      return Number(tagged[2])
    case 'bigint':
      return BigInt(tagged[2])
    default:
      return undefined
  }
}
