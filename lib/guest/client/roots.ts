/**
 * Decides which parts of a tree become React roots in the browser. A root needs an element around it, which would come
 * between a parent and its children in CSS. So each root is as large as it can be: the whole output, unless that has
 * live nodes, which only the host's root can render.
 */
import { type ClientTree, readTree, TREE_PROP, type TreeParts } from '../../protocol/client.js'
import { ISLAND, LIST, OUTLET, type WireList, type WireNode } from '../../protocol/tree.js'
import { createElement, FRAGMENT, isValidElement, jsx, type Untrusted } from '../react/element.js'
import { Hoisted } from '../react/hoisted.js'
import { positionBits } from '../react/position.js'
import { newIdPrefix, type Scope, scope } from '../react/scope.js'
import { later, walkFrom } from '../react/tasks.js'
import { Wired, walk } from '../react/walk.js'
import { builtIns } from './built-ins.js'
import { clientExports, exportNamed, islandNames } from './exports.js'
import { hasObstacle, noteMissed, noteProvided } from './obstacles.js'
import { resolveTree } from './resolve.js'
import { writeTree } from './write-tree.js'

const CLIENT = 1
const LIVE = 2

/**
 * Whether a resolved node holds client components or live nodes, as `CLIENT` and `LIVE` bits. Live nodes inside a
 * client component do not count: they get outlets.
 */
function holds(node: Untrusted): number {
  if (typeof node !== 'object' || node === null) return 0
  if (node instanceof Wired) return node.isLive ? LIVE : 0
  if (node.constructor === Hoisted && !node.openedProps) return holds(node.filling)
  if (Array.isArray(node)) return node.reduce((found, each) => found | holds(each), 0)
  if (!isValidElement(node)) return 0
  return clientExports.has(node.type) || node.type === builtIns.BrowserOnly ? CLIENT : holds(node.props.children)
}

function withRoots(node: Untrusted): unknown {
  const found = holds(node)
  if (!(found & CLIENT)) return node
  if (!(found & LIVE)) return new Wired(() => walkRoot(node))
  if (!Array.isArray(node)) return jsx(node.type, { ...node.props, children: withRoots(node.props.children) })
  // Neighbours without a live node between them share a root.
  const runs: unknown[][] = [[]]
  for (const child of node) {
    if (holds(child) & LIVE) runs.push([child], [])
    else runs.at(-1)?.push(child)
  }
  return runs.map((run) => withRoots(run.length === 1 ? run[0] : jsx(FRAGMENT, { children: run })))
}

/** The script has an island's code apart from that of the client modules, so none of their contexts reach it. */
function islandNamed(name: string): unknown {
  const [island] = [...islandNames].find(([, each]) => each === name) ?? []
  return (props: Untrusted) =>
    new Wired(() => walkFrom({ ...scope, provided: null }, positionBits(), () => walk(jsx(island, props))))
}

builtIns.Outlet = ({ index }: { index: number }) => new Wired(() => [OUTLET, index])

const PARTS: TreeParts = {
  element: (type, props, key) => createElement(type, { ...props, key: key ?? undefined }),
  exported: (name) => exportNamed(name) ?? islandNamed(name),
  builtIns,
}

function walkRoot(node: unknown): WireNode {
  const { root, name, lifted, live } = writeTree(node)
  if (hasObstacle()) return null
  const { refusal } = scope
  const tree: ClientTree = refusal ? { root, refusal: { action: refusal.action, error: refusal.error } } : { root }
  const before: WireList = [LIST, walk(lifted)]
  const idPrefix = newIdPrefix()
  const inner: Scope = {
    ...scope,
    provided: null,
    idPrefix,
    island: { before, knowsRefusal: true },
    onProvided: (context) => noteProvided('client', context),
    onMissed: (context) => noteMissed('client', context, name),
  }
  const content = walkFrom(inner, '', () => walk(readTree(root, PARTS)))
  return [
    LIST,
    before,
    [ISLAND, name, { [TREE_PROP]: tree as never }, content, idPrefix, live.map((node) => node.toWire())],
  ]
}

/** Walks server code that may have client components in it. */
export function walkWithRoots(node: unknown): WireNode {
  const resolved = resolveTree(node)
  const walkResolved = (): WireNode => walk(withRoots(resolved.tree))
  return resolved.waiting ? later(resolved.waiting, walkResolved) : walkResolved()
}

export function walkServerCode(node: unknown): WireNode {
  return clientExports.size > 0 && !scope.island ? walkWithRoots(node) : walk(node)
}
