import * as React from 'react'
import * as jsxRuntime from 'react/jsx-runtime'
import * as ReactDOM from 'react-dom'
import { HOST_ACTION_FIELD } from '../protocol/call.js'
import { anchorProps, imageProps } from '../protocol/props.js'
import { callAction } from './call-action.js'

export interface Router {
  push(href: string, options: { scroll?: boolean }): void
  replace(href: string, options: { scroll?: boolean }): void
}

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

/** `useId` counts children, so there are three as in the sandbox, where the first can be a refusal. */
function Form({ action, method = 'post', children, ...form }: React.ComponentProps<'form'>): React.ReactNode {
  const isHostAction = typeof action === 'string'
  return (
    <form
      {...form}
      action={isHostAction ? undefined : action}
      method={isHostAction ? 'post' : action ? undefined : method}
    >
      {null}
      {isHostAction && <input type="hidden" name={HOST_ACTION_FIELD} value={action} />}
      {children}
    </form>
  )
}

const Image = (image: Record<string, unknown>): React.ReactNode => React.createElement('img', imageProps(image))

/** A portal leaves the plugin's element, so it takes the scope of the plugin's CSS along. */
function portalIn(scope: string): typeof ReactDOM.createPortal {
  return (children, ...rest) =>
    ReactDOM.createPortal(React.createElement('standin-scope', { 'data-scope': scope }, children), ...rest)
}

/** What an island's imports give in the browser: the host's own React, and the rest as it is in the sandbox. */
export function islandModules(script: string, router: Router, scope: string | undefined): Record<string, unknown> {
  const Link = linkFor(router)
  return {
    react: React,
    'react/jsx-runtime': jsxRuntime,
    'react/jsx-dev-runtime': { ...jsxRuntime, jsxDEV: jsxRuntime.jsx },
    'react-dom': scope ? { ...ReactDOM, createPortal: portalIn(scope) } : ReactDOM,
    'next/link': { default: Link, useLinkStatus: () => ({ pending: false }) },
    'next/image': { default: Image, getImageProps: (image: Record<string, unknown>) => ({ props: imageProps(image) }) },
    'standin/plugin': {
      island: (component: unknown) => component,
      Link,
      Form,
      callAction: (json?: unknown) => callAction(script, json),
    },
  }
}
