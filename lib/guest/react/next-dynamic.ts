import { createDynamic } from '../../protocol/dynamic.js'
import { clientExports, islandNames } from '../client/exports.js'
import { walkWithRoots } from '../client/roots.js'
import { createElement, jsx, SUSPENSE } from './element.js'
import { hooks } from './hooks.js'
import { scope } from './scope.js'
import { refused, Wired } from './walk.js'
import { lazy } from './wrappers.js'

const NOT_BROWSER_CODE =
  "dynamic(…, { ssr: false }) needs browser code. Call it in a module that starts with 'use client', or wrap what it returns in island()."

/** In server code, `ssr: false` has to load the component after all, to tell the browser which one it is. */
export const { dynamic, BrowserOnly } = createDynamic(
  { Suspense: SUSPENSE, createElement, lazy, useSyncExternalStore: hooks.useSyncExternalStore },
  (content, load, props, fallback): unknown => {
    if (scope.island) return content
    return load().then((component): unknown => {
      const isKnown = clientExports.has(component) || islandNames.has(component)
      if (!isKnown) return new Wired(() => refused('react-unsupported', NOT_BROWSER_CODE))
      const element = jsx(BrowserOnly, { fallback, children: jsx(component, props) })
      return clientExports.size > 0 ? element : new Wired(() => walkWithRoots(element))
    })
  },
)
