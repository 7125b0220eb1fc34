import * as React from 'react'
import * as jsxRuntime from 'react/jsx-runtime'
import * as ReactDOM from 'react-dom'
import * as ReactDOMClient from 'react-dom/client'
import type { Scope } from '../css/scope.js'
import { HOST_ACTION_FIELD } from '../protocol/call.js'
import type { TreeParts } from '../protocol/client.js'
import { createDynamic } from '../protocol/dynamic.js'
import { anchorProps, imageProps } from '../protocol/props.js'
import { callAction } from './call-action.js'
import { RefusalContext } from './client-tree.js'
import { Head } from './next-head.js'
import { nextNavigation, type Router } from './next-navigation.js'
import { Outlet } from './outlets.js'
import { RichText } from './rich-text.js'
import { Script } from './scripts/next-script.js'
import { scopingReact } from './styles/elements.js'

type LinkProps = { replace?: boolean; scroll?: boolean }

function isPlainClick({ button, metaKey, ctrlKey, shiftKey, altKey, defaultPrevented }: React.MouseEvent): boolean {
  return button === 0 && !(metaKey || ctrlKey || shiftKey || altKey || defaultPrevented)
}

/** Next's own `Link` needs the contexts of the host's root, which an island does not have. */
function linkFor(router: Router): React.ComponentType<LinkProps> {
  return function Link(link) {
    const anchor: React.ComponentProps<'a'> = anchorProps(link)
    function navigate(event: React.MouseEvent<HTMLAnchorElement>): void {
      anchor.onClick?.(event)
      const leaves = event.currentTarget.origin !== location.origin || anchor.target || anchor.download
      if (leaves || !isPlainClick(event)) return
      event.preventDefault()
      router[link.replace ? 'replace' : 'push'](String(anchor.href), { scroll: link.scroll })
    }
    return React.createElement('a', { ...anchor, onClick: navigate })
  }
}

/**
 * The form always has three children, as in the sandbox, because `useId` depends on their number. The first is the
 * refusal, if there is one.
 */
function Form({ action, method = 'post', children, ...form }: React.ComponentProps<'form'>): React.ReactNode {
  const isHostAction = typeof action === 'string'
  const refusal = React.useContext(RefusalContext)
  return (
    <form
      {...form}
      action={isHostAction ? undefined : action}
      method={isHostAction ? 'post' : action ? undefined : method}
    >
      {refusal && refusal.action === action ? <p role="alert">{refusal.error}</p> : null}
      {isHostAction && <input type="hidden" name={HOST_ACTION_FIELD} value={action} />}
      {children}
    </form>
  )
}

const Image = (image: Record<string, unknown>): React.ReactNode => React.createElement('img', imageProps(image))

/** Whether the plugin's CSS applies in the container already. */
function isInScope(container: object, scope: string): boolean {
  const boundaries = `:is(standin-scope,standin-host)[data-scope="${scope}"]`
  return container instanceof Element && container.closest(boundaries)?.localName === 'standin-scope'
}

const neverChanges = () => (): void => {}

/**
 * A closed dialog may render an empty portal while its island hydrates. React would look for this element in the
 * server's HTML, which has no portals, so it is added only afterwards.
 */
function Scoped({ scope, children }: { scope: string; children: React.ReactNode }): React.ReactNode {
  const isHydrating = React.useSyncExternalStore(
    neverChanges,
    () => false,
    () => true,
  )
  if (isHydrating) return null
  return React.createElement('standin-scope', { 'data-scope': scope, style: { display: 'contents' } }, children)
}

/** A portal, or a root of the plugin's own, leaves the plugin's element, so it takes the scope of the CSS along. */
function scopedDom(scope: string): { dom: object; client: object } {
  // The answer is kept, because React would mount the children anew if it changed.
  const isInside = new WeakMap<object, boolean>()
  function inScope(children: React.ReactNode, container: object): React.ReactNode {
    if (!isInside.has(container)) isInside.set(container, isInScope(container, scope))
    // A second scope would get the rules for `body` again, and libraries expect the container to be their parent.
    return isInside.get(container) ? children : <Scoped scope={scope}>{children}</Scoped>
  }
  const createPortal: typeof ReactDOM.createPortal = (children, container, key) =>
    ReactDOM.createPortal(inScope(children, container), container, key)
  const createRoot: typeof ReactDOMClient.createRoot = (container, options) => {
    const root = ReactDOMClient.createRoot(container, options)
    return { render: (children) => root.render(inScope(children, container)), unmount: () => root.unmount() }
  }
  const dom = { ...ReactDOM, createPortal }
  const client = { ...ReactDOMClient, createRoot }
  return { dom: { ...dom, default: dom }, client: { ...client, default: client } }
}

const { dynamic, BrowserOnly } = createDynamic(React)

/** What a plugin's imports give in the browser: the host's own React, and the rest as it is in the sandbox. */
export function islandModules(
  script: string,
  router: Router,
  scope: Scope | undefined,
): { modules: Record<string, unknown>; builtIns: TreeParts['builtIns'] } {
  const Link = linkFor(router)
  const { dom, client } = scope ? scopedDom(scope.scope) : { dom: ReactDOM, client: ReactDOMClient }
  const { react, runtime } = scope?.inBrowser ? scopingReact(scope) : { react: React, runtime: jsxRuntime }
  const modules = {
    react,
    'react/jsx-runtime': runtime,
    'react/jsx-dev-runtime': { ...runtime, jsxDEV: runtime.jsx },
    'react-dom': dom,
    'react-dom/client': client,
    'next/link': { default: Link, useLinkStatus: () => ({ pending: false }) },
    'next/image': { default: Image, getImageProps: (image: Record<string, unknown>) => ({ props: imageProps(image) }) },
    'next/dynamic': { default: dynamic },
    'next/navigation': nextNavigation(router),
    'next/head': { default: Head },
    'next/script': { default: Script },
    'standin/plugin': {
      island: (component: unknown) => component,
      Link,
      Form,
      RichText,
      callAction: (json?: unknown) => callAction(script, json),
    },
  }
  return { modules, builtIns: { Fragment: React.Fragment, Suspense: React.Suspense, Link, Form, BrowserOnly, Outlet } }
}
