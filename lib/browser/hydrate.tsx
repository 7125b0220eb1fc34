import { Component, type ComponentType, type ErrorInfo, type ReactNode } from 'react'
import { hydrateRoot } from 'react-dom/client'
import type { Scope } from '../css/scope.js'
import { type ClientTree, TREE_PROP } from '../protocol/client.js'
import type { IslandProps } from '../render/to-react.js'
import { trackIsland } from './call-action.js'
import { clientTree } from './client-tree.js'
import { reportCrash, watchForCrashes } from './crash-reports.js'
import { liftMessages } from './forms/messages.js'
import { islandModules } from './island-modules.js'
import { noteRoute, Redirected, type Route, RouteContext, type Router } from './next-navigation.js'
import { type Boxes, BoxesContext } from './outlets.js'
import { scopingDocument } from './styles/inserted.js'

export interface Props extends IslandProps {
  script: string
  /** The scope of the plugin's CSS. */
  scope: Scope | undefined
  /** Whether the host's Content Security Policy has a nonce. Such a policy forbids `style` attributes. */
  hasNonce: boolean
  /** The slot's ticket, if the island is in a slot that has an action. */
  ticket: string | undefined
}

/** Renders a hydrated island again, with new props from the server or at another address. */
export type Update = (props: Props['props'], route: Route) => void

/** Gives the content of the island of this name. */
type Script = (name: string, props: Props['props']) => ReactNode

/** A script's top level runs once, so its islands can share state. */
const scripts = new Map<string, Promise<Script>>()

async function load(script: string, scope: Scope | undefined, router: Router): Promise<Script> {
  const { modules, builtIns } = islandModules(script, router, scope)
  const { default: define } = await import(/* turbopackIgnore: true */ /* webpackIgnore: true */ script)
  watchForCrashes(script)
  try {
    const exports: Record<string, ComponentType> = await define(
      (name: string) => modules[name],
      scope?.inBrowser ? scopingDocument(scope) : document,
    )
    return (name, props) => {
      if (TREE_PROP in props) return clientTree(props[TREE_PROP] as unknown as ClientTree, exports, builtIns)
      const Content = exports[name] as ComponentType
      return <Content {...props} />
    }
  } catch (error) {
    reportCrash(script, error)
    throw error
  }
}

interface BoundaryProps {
  html: string
  boxes: Boxes
  onMount(): void
  onCrash(error: unknown, info: ErrorInfo): void
  children: ReactNode
}

/** After a crash, the island shows what the server rendered. */
class Boundary extends Component<BoundaryProps, { crashed: boolean }> {
  override state = { crashed: false }

  static getDerivedStateFromError(): { crashed: boolean } {
    return { crashed: true }
  }

  override componentDidMount(): void {
    this.props.onMount()
  }

  override componentDidCatch(error: unknown, info: ErrorInfo): void {
    this.props.onCrash(error, info)
  }

  override render(): ReactNode {
    if (!this.state.crashed) return this.props.children
    return (
      <span
        ref={this.props.boxes.fillAll}
        style={{ display: 'contents' }}
        dangerouslySetInnerHTML={{ __html: this.props.html }}
      />
    )
  }
}

export async function hydrate(
  container: HTMLElement,
  { script, scope, name, props, html, idPrefix }: Props,
  { router, route, boxes }: { router: Router; route: Route; boxes: Boxes },
  unmounted: AbortSignal,
): Promise<Update | undefined> {
  const key = `${script} ${scope?.scope}`
  noteRoute(route)
  const loading = scripts.get(key) ?? load(script, scope, router)
  scripts.set(key, loading)
  const contentOf = await loading
  if (unmounted.aborted) return undefined
  trackIsland(script, container, unmounted)

  const onMount = liftMessages(container)
  const onCrash = (error: unknown, { componentStack }: ErrorInfo): void =>
    reportCrash(script, error, componentStack ?? '')
  let shown = { props, content: contentOf(name, props) }
  const tree = (at: Route): ReactNode => (
    <Boundary html={html} boxes={boxes} onMount={onMount} onCrash={onCrash}>
      <RouteContext.Provider value={at}>
        <BoxesContext.Provider value={boxes}>{shown.content}</BoxesContext.Provider>
      </RouteContext.Provider>
    </Boundary>
  )
  const root = hydrateRoot(container, tree(route), {
    identifierPrefix: idPrefix,
    onCaughtError: (error) => error instanceof Redirected || console.error(error),
    // React recovers from markup that differs from the server's, but the author should hear of it.
    onRecoverableError(error, info) {
      if (error instanceof Redirected || Object(error).cause instanceof Redirected) return
      onCrash(error, info)
      reportError(error)
    },
  })
  // React does not let one root unmount another while it is committing.
  unmounted.addEventListener('abort', () => setTimeout(() => root.unmount()))
  return (next, at) => {
    if (next !== shown.props) shown = { props: next, content: contentOf(name, next) }
    noteRoute(at)
    root.render(tree(at))
  }
}
