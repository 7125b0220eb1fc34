/** Writes a resolved tree as the JSON that `readTree` reads. */
import type { Tagged } from '../../protocol/client.js'
import { type Element, isPlainObject, isValidElement, type Props, type Untrusted } from '../react/element.js'
import { wireProp } from '../react/props.js'
import { scope } from '../react/scope.js'
import { Wired } from '../react/walk.js'
import { warnings } from '../react/warnings.js'
import { URLSearchParams } from '../web/url-search-params.js'
import { builtInName } from './built-ins.js'
import { clientExports, islandNames, nameOf } from './exports.js'
import { addObstacle, CLIENT_MODULE } from './obstacles.js'

export interface WrittenTree {
  root: unknown
  /** The name of the first client component in the tree. */
  name: string
  /** What belongs to the page and not to a place in it, such as a title. The host gets these as ordinary nodes. */
  lifted: unknown[]
  /** `Original` and host components. The tree has an outlet for each. */
  live: Wired[]
}

const OF_THE_PAGE = /^(title|meta|link|script|style)$/
const UNDEFINED: Tagged = ['$', 'undefined']
const DEEPEST = 400

export function writeTree(tree: unknown): WrittenTree {
  const written: WrittenTree = { root: null, name: '', lifted: [], live: [] }
  let isInSvg = false
  let depth = 0

  function reference(value: unknown): Tagged | undefined {
    const builtIn = builtInName(value)
    if (builtIn) return ['$', 'built-in', builtIn]
    const island = islandNames.get(value)
    const path = clientExports.get(value) ?? (island === undefined ? undefined : [island])
    written.name ||= path?.[0] ?? ''
    return path && ['$', 'export', ...path]
  }

  function writeElement(element: Element): unknown {
    const { type, key, props } = element
    const isTag = typeof type === 'string'
    if (isTag && !isInSvg && OF_THE_PAGE.test(type) && !('itemProp' in props)) return lift(element)
    const wasInSvg = isInSvg
    isInSvg ||= type === 'svg'
    const typeValue = isTag ? type : write(type, type, 'type')
    const fields: Record<string, unknown> = {}
    for (const name in props) {
      const value = props[name]
      if (typeof value === 'string') fields[name] = value
      else if (value === undefined || name === 'ref') continue
      else if (typeof value === 'function' && /^on[A-Z]/.test(name) && !clientExports.has(value)) {
        warnings.add(
          `The handler ${name} of <${nameOf(type)}> was dropped, because it is in server code. Move it to ${CLIENT_MODULE}.`,
        )
      } else if (isTag && name !== 'children' && !isPlainObject(value) && !Array.isArray(value)) {
        // An attribute takes any object as its text.
        fields[name] = write(Object(wireProp(name, value)).object ?? value, type, name)
      } else fields[name] = write(value, type, name)
    }
    isInSvg = wasInSvg
    return ['$', 'element', typeValue, key, fields] satisfies Tagged
  }

  function outletFor(node: Wired): Tagged {
    return ['$', 'element', ['$', 'built-in', 'Outlet'], null, { index: written.live.push(node) - 1 }]
  }

  function lift(node: unknown): null {
    written.lifted.push(node)
    return null
  }

  function write(value: Untrusted, owner: unknown, path: string): unknown {
    const kind = typeof value
    if (kind === 'string' || kind === 'boolean' || value === null) return value
    if (kind === 'number') return Number.isFinite(value) ? value : ['$', 'number', `${value}`]
    if (kind === 'bigint') return ['$', 'bigint', `${value}`]
    if (value === undefined) return UNDEFINED
    if (isValidElement(value)) return writeElement(value)
    if (value instanceof Wired) return value.isLive ? outletFor(value) : lift(value)
    depth++
    const result = depth > DEEPEST ? undefined : (reference(value) ?? writeObject(value, owner, path))
    depth--
    if (result !== undefined) return result
    addObstacle(
      `The prop "${path.slice(0, 100)}" of <${nameOf(owner)}> is not JSON, so server code cannot pass it. Render <${nameOf(owner)}> from ${CLIENT_MODULE}.`,
    )
    return null
  }

  function writeObject(value: Untrusted, owner: unknown, path: string): unknown {
    const all = (items: Iterable<unknown>): unknown[] => Array.from(items, (item) => write(item, owner, path))
    if (Array.isArray(value)) return value[0] === '$' ? ['$', 'list', all(value)] : all(value)
    if (value instanceof Date) return ['$', 'date', `${value.getTime()}`]
    if (value instanceof URLSearchParams) return ['$', 'query', `${value}`]
    if (value instanceof Set) return ['$', 'set', all(value)]
    if (value instanceof Map) return ['$', 'map', all(value)]
    if (!isPlainObject(value) || '$$typeof' in value) return undefined
    // The settings and the request can turn up anywhere, such as in a Map or among props that were spread on a <div>.
    const sent = (scope.publicForms?.get(value)?.() ?? value) as Props
    const fields = Object.keys(sent).map((key) => [key, write(sent[key], owner, `${path}.${key}`)])
    return Object.fromEntries(fields)
  }

  written.root = write(tree, undefined, 'children')
  return written
}
