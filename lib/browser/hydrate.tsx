import { Component, type ComponentType, type ReactNode } from 'react'
import { hydrateRoot } from 'react-dom/client'
import type { IslandProps } from '../render/to-react.js'
import { trackIsland } from './call-action.js'
import { liftMessages } from './forms/messages.js'
import { islandModules, type Router } from './island-modules.js'

export interface Props extends IslandProps {
  script: string
  /** Of the plugin's CSS. */
  scope: string | undefined
  /** A policy with a nonce forbids `style` attributes. */
  hasNonce: boolean
  /** In a slot that has an action. */
  ticket: string | undefined
}

type Islands = Record<string, ComponentType>

/** A script's top level runs once, so its islands can share state. */
const scripts = new Map<string, Promise<Islands>>()

async function load(script: string, scope: string | undefined, router: Router): Promise<Islands> {
  const modules = islandModules(script, router, scope)
  const { default: define } = await import(/* turbopackIgnore: true */ /* webpackIgnore: true */ script)
  return define((name: string) => modules[name])
}

/** After a crash, the island shows what the server rendered. */
class Boundary extends Component<{ html: string; onMount(): void; children: ReactNode }, { crashed: boolean }> {
  override state = { crashed: false }

  static getDerivedStateFromError(): { crashed: boolean } {
    return { crashed: true }
  }

  override componentDidMount(): void {
    this.props.onMount()
  }

  override render(): ReactNode {
    if (!this.state.crashed) return this.props.children
    return <span style={{ display: 'contents' }} dangerouslySetInnerHTML={{ __html: this.props.html }} />
  }
}

export async function hydrate(
  container: HTMLElement,
  { script, scope, name, props, html, idPrefix }: Props,
  router: Router,
  left: AbortSignal,
): Promise<void> {
  const key = `${script} ${scope}`
  const loading = scripts.get(key) ?? load(script, scope, router)
  scripts.set(key, loading)
  const Content = (await loading)[name]
  if (!Content || left.aborted) return
  trackIsland(script, container, left)
  const tree = (
    <Boundary html={html} onMount={liftMessages(container)}>
      <Content {...props} />
    </Boundary>
  )
  const root = hydrateRoot(container, tree, { identifierPrefix: idPrefix })
  // React does not let one root unmount another while it is committing.
  left.addEventListener('abort', () => setTimeout(() => root.unmount()))
}
