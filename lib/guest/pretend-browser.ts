/**
 * Loads a plugin's script for browsers, to see whether it throws. There is no DOM here, so each of a browser's objects
 * is played by one value that has every property, can be called, and gives itself back.
 */
import type { ScriptTrial } from '../protocol/crash.js'
import type { Untrusted } from './react/element.js'
import { URL } from './web/url.js'

/** What browsers have beside the sandbox's own globals, apart from classes, whose names start with a capital. */
const OF_BROWSERS =
  `addEventListener alert blur caches cancelAnimationFrame cancelIdleCallback close confirm cookieStore
createImageBitmap crossOriginIsolated customElements devicePixelRatio dispatchEvent document event focus frames
getComputedStyle getSelection history indexedDB innerHeight innerWidth isSecureContext matchMedia name navigation
navigator open opener origin outerHeight outerWidth pageXOffset pageYOffset parent performance postMessage print prompt
removeEventListener reportError requestAnimationFrame requestIdleCallback scheduler screen screenX screenY scroll scrollBy
scrollTo scrollX scrollY speechSynthesis top trustedTypes visualViewport`.split(/\s+/)

const CLASS_NAME = /^[A-Z]\w*[a-z]|^CSS$/
const NOT_OF_BROWSERS = ['Buffer', 'Bun', 'Deno']

/** Loops walk the DOM along these, and have to end. */
const LINKS =
  /^(parent|first|last|next|previous|offset)(Node|Element|Child|Sibling|Parent|ElementChild|ElementSibling)$/

let hasGuessed = false

const anything: Untrusted = new Proxy(class {}, {
  get(target, name) {
    hasGuessed = true
    if (name === 'prototype') return target.prototype
    if (name === Symbol.toPrimitive) return (hint: string) => (hint === 'number' ? 0 : '')
    if (name === Symbol.iterator) return () => [].values()
    if (typeof name === 'symbol') return undefined
    return name === 'length' ? 0 : LINKS.test(name) ? null : anything
  },
  set: () => true,
  apply: () => anything,
  construct: (_target, _args, derived) => (derived === anything ? anything : Object.create(derived.prototype)),
})

function emptyStorage(): object {
  const items = new Map<string, string>()
  return {
    getItem: (key: string) => items.get(key) ?? null,
    setItem: (key: string, value: unknown) => void items.set(key, String(value)),
    removeItem: (key: string) => void items.delete(key),
    clear: () => items.clear(),
    key: (index: number) => [...items.keys()][index] ?? null,
    length: 0,
  }
}

/** `globals` are the names that the script uses without declaring them. */
function installBrowser(globals: string[]): void {
  const classes = globals.filter((name) => CLASS_NAME.test(name) && !NOT_OF_BROWSERS.includes(name))
  const global = globalThis as Untrusted
  for (const name of [...OF_BROWSERS, ...classes]) if (!(name in global)) global[name] = anything
  // Classes are also looked up as properties, as in `window.ResizeObserver`, and then the compiler cannot list them.
  const window = new Proxy(global, {
    get: (target, name) =>
      name in target || typeof name !== 'string' || !CLASS_NAME.test(name) ? target[name] : anything,
  })
  Object.assign(global, {
    window,
    self: window,
    location: Object.assign(new URL('https://sample.example/'), { assign() {}, replace() {}, reload() {} }),
    localStorage: emptyStorage(),
    sessionStorage: emptyStorage(),
    fetch: () => anything,
  })
}

export async function tryScript(
  script: (require: (name: string) => object) => unknown,
  require: (name: string) => object,
  globals: string[],
): Promise<ScriptTrial> {
  installBrowser(globals)
  const inBrowser: Record<string, object> = {
    'react-dom/client': { createRoot: anything, hydrateRoot: anything },
    'standin/plugin': { ...require('standin/plugin'), callAction: anything },
  }
  try {
    await script((name) => inBrowser[name] ?? require(name))
    return null
  } catch (error) {
    return { message: String(error), stack: String(Object(error).stack), hasGuessed }
  }
}
