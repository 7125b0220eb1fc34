import { describeObject, type Element, isValidElement, type Untrusted } from './element.js'
import { fromSpread, withKey } from './hoisted.js'
import { isThenable, unwrap } from './thenable.js'

type Visit = (child: Untrusted, path: string) => void
type Callback = (child: unknown, index: number) => unknown

/** One step of the key that React gives a child: its own key, or else its index. */
function step(child: Untrusted, index: number): string {
  if (typeof child !== 'object' || child?.key == null) return index.toString(36)
  return `$${String(child.key).replaceAll('=', '=0').replaceAll(':', '=2')}`
}

function eachLeaf(node: Untrusted, path: string, visit: Visit): void {
  if (typeof node === 'function' || typeof node === 'symbol') return
  if (typeof node !== 'object' || node === null || isValidElement(node)) {
    visit(node === undefined || typeof node === 'boolean' ? null : node, path || `.${step(node, 0)}`)
  } else if (typeof node[Symbol.iterator] === 'function') {
    let index = 0
    for (const child of node) eachLeaf(child, (path ? `${path}:` : '.') + step(child, index++), visit)
  } else if (isThenable(node)) {
    eachLeaf(unwrap(node), path, visit)
  } else {
    const element = fromSpread(node)
    if (!element) throw new Error(`Objects are not valid as a React child (found: ${describeObject(node)}).`)
    eachLeaf(element, path, visit)
  }
}

function asPrefix(key: string): string {
  return `${key.replace(/\/+/g, '$&/')}/`
}

function collect(results: unknown[], children: unknown, prefix: string, transform: (child: unknown) => unknown): void {
  eachLeaf(children, '', (child, path) => {
    const result = transform(child)
    if (Array.isArray(result)) {
      collect(results, result, asPrefix(path), (same) => same)
    } else if (isValidElement(result)) {
      const ownKey = result.key === null || result.key === child?.key ? '' : asPrefix(result.key)
      results.push(withKey(result, prefix + ownKey + path))
    } else if (result != null) {
      results.push(result)
    }
  })
}

function map(children: unknown, callback: Callback, self?: unknown): unknown[] | null | undefined {
  if (children == null) return children
  const results: unknown[] = []
  let index = 0
  collect(results, children, '', (child) => callback.call(self, child, index++))
  return results
}

function forEach(children: unknown, callback: Callback, self?: unknown): void {
  let index = 0
  if (children != null) eachLeaf(children, '', (child) => callback.call(self, child, index++))
}

function count(children: unknown): number {
  let total = 0
  forEach(children, () => total++)
  return total
}

function toArray(children: unknown): unknown[] {
  return map(children, (child) => child) ?? []
}

function only(children: unknown): Element {
  if (!isValidElement(children)) throw new Error('Children.only expects exactly one element.')
  return children
}

export const Children = { map, forEach, count, toArray, only }
