/** Scopes the `<style>` elements that a plugin's code renders in the browser, as the server does with the first ones. */
import * as React from 'react'
import * as jsxRuntime from 'react/jsx-runtime'
import type { Scope } from '../../css/scope.js'
import { scopeText } from './scope-text.js'

type Props = Record<string, unknown>

/** How many scoped texts are cached. A theme provider renders the same CSS again and again. */
const MOST_REMEMBERED = 200

/** React and its JSX runtime, as the plugin's script gets them. */
export function scopingReact(scope: Scope): { react: object; runtime: typeof jsxRuntime } {
  const remembered = new Map<string, string>()

  function scopedProps({ dangerouslySetInnerHTML: inner, jsx: _jsx, global: _global, ...props }: Props): Props {
    const css = [(inner as { __html?: unknown } | undefined)?.__html ?? props.children].flat().join('')
    if (remembered.size > MOST_REMEMBERED) remembered.clear()
    if (!remembered.has(css)) remembered.set(css, scopeText(css, scope))
    // The server leaves out what it cannot check, so its text may differ.
    return { ...props, children: remembered.get(css), suppressHydrationWarning: true }
  }

  function scoping(make: typeof jsxRuntime.jsx): typeof jsxRuntime.jsx {
    return (type, props, key) => make(type, type === 'style' ? scopedProps(props as Props) : props, key)
  }

  function createElement(type: string, props: Props | null, ...children: React.ReactNode[]): React.ReactNode {
    if (type !== 'style') return React.createElement(type, props, ...children)
    return React.createElement(type, scopedProps(children.length ? { ...props, children } : { ...props }))
  }

  const react = { ...React, createElement }
  return {
    react: { ...react, default: react },
    runtime: { ...jsxRuntime, jsx: scoping(jsxRuntime.jsx), jsxs: scoping(jsxRuntime.jsxs) },
  }
}
