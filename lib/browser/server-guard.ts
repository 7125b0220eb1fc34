/**
 * React's server renderer has no error boundaries. `Suspense` would contain an error, but React hides the content of a
 * large or slow one until a script has run. So each component is called from one of ours, inside a `try`. A server
 * component that threw arrives here as a lazy node that throws.
 */
import { unstable_rethrow } from 'next/navigation'
import { createElement, isValidElement, type ReactElement, type ReactNode, Suspense, use } from 'react'

type Props = Record<string, unknown>
type Render = (...args: unknown[]) => ReactNode

/** What `lazy`, `memo`, `forwardRef` and a context give. */
interface Exotic {
  $$typeof: symbol
  _init(payload: unknown): unknown
  _payload: unknown
  type: unknown
  render: Render
}

const isKind = (value: unknown, kind: string): value is Exotic =>
  (value as Exotic | null)?.$$typeof === Symbol.for(`react.${kind}`)

/** React waits by throwing: a promise from a lazy node, and an error of its own from `use`. */
function isWaiting(thrown: unknown): boolean {
  const { then, message } = Object(thrown)
  return typeof then === 'function' || /^Suspense Exception|^Minified React error #(460|542);/.test(message)
}

function attempt(render: () => unknown): ReactNode {
  try {
    return guardOnServer(render())
  } catch (error) {
    if (isWaiting(error)) throw error
    unstable_rethrow(error)
    // Next has logged the error of a server component, and given it a digest.
    if (!Object(error).digest) console.error("A host component failed on a plugin's props:", error)
    return null
  }
}

function Guard({ render }: { render(): unknown }): ReactNode {
  return attempt(render)
}

type ClassType = new (props: Props) => { render(): ReactNode }

function guardClass(Base: ClassType): ClassType {
  return class extends Base {
    override render(): ReactNode {
      return attempt(() => super.render())
    }
  }
}

function guardElement(element: ReactElement<Props>): ReactNode {
  const { key, props } = element
  const type: unknown = element.type
  const guarded = (render: () => unknown): ReactNode => createElement(Guard, { key, render })
  if (isKind(type, 'lazy')) return guarded(() => ({ ...element, type: type._init(type._payload) }))
  if (isKind(type, 'memo')) return guardElement({ ...element, type: type.type as string })
  if (isKind(type, 'forward_ref')) {
    const { ref = null, ...rest } = props
    return guarded(() => type.render(rest, ref))
  }
  if (type === Suspense) return element
  if (typeof type === 'function') {
    if (!type.prototype?.isReactComponent) return guarded(() => type(props))
    return { ...element, type: guardClass(type as ClassType) as never }
  }
  if (type === undefined || type === null) throw new TypeError('An element has no type.')
  const { children } = props
  if (typeof children === 'function') {
    return { ...element, props: { ...props, children: (value: unknown) => attempt(() => children(value)) } }
  }
  return typeof children === 'object' ? { ...element, props: { ...props, children: guardOnServer(children) } } : element
}

/** The same tree, in which a component that throws renders nothing. Lists keep their shape, which `useId` counts on. */
export function guardOnServer(node: unknown): ReactNode {
  if (typeof node !== 'object' || node === null) return node as ReactNode
  if (isValidElement<Props>(node)) return guardElement(node)
  if (isKind(node, 'lazy')) return createElement(Guard, { render: () => node._init(node._payload) })
  if ('then' in node) return createElement(Guard, { render: () => use(node as Promise<unknown>) })
  if (Symbol.iterator in node) return Array.from(node as Iterable<unknown>, guardOnServer)
  if ('$$typeof' in node) return node as unknown as ReactNode
  throw new TypeError('An object is not valid as a child.')
}
