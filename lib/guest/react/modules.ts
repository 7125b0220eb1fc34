/** What a plugin gets when it imports React, `next/link` or `next/image`. */
import { TEMPLATE_MODULE } from '../../protocol/call.js'
import { imageProps } from '../../protocol/props.js'
import { builtIns } from '../client/built-ins.js'
import { Children } from './children.js'
import { Component, PureComponent } from './classes.js'
import * as kinds from './element.js'
import { cloneElement, createElement, isValidElement, jsx, type Props } from './element.js'
import { defineTemplates, Hoisted, hoistSpread } from './hoisted.js'
import { browser, hooks } from './hooks.js'
import { BrowserOnly } from './next-dynamic.js'
import { pluginComponents } from './plugin-components.js'
import { warnings } from './warnings.js'
import { createContext, forwardRef, lazy, memo } from './wrappers.js'

const version = '19.3.0'

const callNow = (callback?: (argument: unknown) => unknown, argument?: unknown): unknown => callback?.(argument)

const react = {
  ...hooks,
  version,
  Children,
  Component,
  PureComponent,
  Fragment: kinds.FRAGMENT,
  StrictMode: kinds.STRICT_MODE,
  Profiler: kinds.PROFILER,
  Suspense: kinds.SUSPENSE,
  Activity: kinds.ACTIVITY,
  ViewTransition: kinds.VIEW_TRANSITION,
  createElement,
  cloneElement,
  isValidElement,
  createContext,
  forwardRef,
  lazy,
  memo,
  createRef: (): object => ({ current: null }),
  cache: (compute: unknown): unknown => compute,
  cacheSignal: (): null => null,
  startTransition: callNow,
  addTransitionType(): void {},
}

function ignoredHint(name: string): () => void {
  return () => void warnings.add(`${name}() was ignored, because a plugin cannot add to the head of the page.`)
}

const HINTS = ['preconnect', 'prefetchDNS', 'preinit', 'preinitModule', 'preload', 'preloadModule']

const reactDom = {
  ...Object.fromEntries(HINTS.map((name) => [name, ignoredHint(name)])),
  version,
  browser,
  flushSync: callNow,
  unstable_batchedUpdates: callNow,
  useFormState: hooks.useActionState,
  useFormStatus: (): object => ({ pending: false, data: null, method: null, action: null }),
  requestFormReset(): void {},
  createPortal(): never {
    throw new Error('A portal cannot be rendered on the server. Create it in browser code, after it has mounted.')
  },
}

function noRoot(): never {
  throw new Error('A root cannot be created on the server. Create it in an event handler or an effect.')
}

const { Link, Form } = pluginComponents
Object.assign(builtIns, { Fragment: kinds.FRAGMENT, Suspense: kinds.SUSPENSE, Link, Form, BrowserOnly })

function Image(props: Props): unknown {
  return jsx('img', imageProps(props))
}

/** As in Next, the module is the component itself, so that each way of importing its default finds it. */
function componentModule(component: (props: Props) => unknown, named: object): object {
  const exported = (props: Props): unknown => jsx(component, props)
  return Object.assign(exported, named, { __esModule: true, default: exported })
}

export const reactModules: Record<string, object> = {
  react,
  'react/jsx-runtime': { Fragment: kinds.FRAGMENT, jsx, jsxs: jsx },
  'react/jsx-dev-runtime': { Fragment: kinds.FRAGMENT, jsxDEV: jsx },
  'react-dom': reactDom,
  'react-dom/client': { version, createRoot: noRoot, hydrateRoot: noRoot },
  'next/link': componentModule(pluginComponents.Link, { useLinkStatus: () => ({ pending: false }) }),
  'next/image': componentModule(Image, { getImageProps: (props: Props) => ({ props: imageProps(props) }) }),
  [TEMPLATE_MODULE]: { Hoisted, hoistSpread, defineTemplates },
}
