import { TRIAL_MODULE } from '../protocol/crash.js'
import { notFound, redirect } from './navigation.js'
import { tryScript } from './pretend-browser.js'
import { pluginComponents, reactModules } from './react/index.js'
import { dynamic } from './react/next-dynamic.js'
import { Head } from './react/next-head.js'
import { nextNavigation } from './react/next-navigation.js'
import { Script } from './react/next-script.js'
import { RichText } from './react/rich-text.js'

const asDefault = (component: object): object => Object.assign(component, { __esModule: true, default: component })

const modules: Record<string, object> = {
  ...reactModules,
  [TRIAL_MODULE]: { tryScript },
  'next/dynamic': asDefault(dynamic),
  'next/navigation': nextNavigation,
  'next/head': asDefault(Head),
  'next/script': asDefault(Script),
  'standin/plugin': {
    ...pluginComponents,
    RichText,
    definePlugin: (plugin: unknown) => plugin,
    redirect,
    notFound,
    callAction(): never {
      throw new Error('callAction works only in the browser. Call it from an event handler or an effect.')
    },
  },
}

/** The `require` that compiled code is given. */
export function requireModule(specifier: string): object {
  const module = Object.hasOwn(modules, specifier) && modules[specifier]
  if (!module) throw new Error(`"${specifier}" cannot be imported in a plugin. Bundle it in with "standin pack".`)
  return module
}
