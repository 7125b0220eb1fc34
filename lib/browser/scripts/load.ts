/** Runs one script of a plugin. */
import { NEXT_SCRIPT_MARK, type ScriptDescription } from '../../protocol/scripts.js'

const JAVASCRIPT = /^\s*(module|(text|application)\/(x-)?(java|ecma)script)?\s*$/i
const MODULE_RAN = 'standin-module-ran'

/** The scripts that run once for each document, by their id, address or code. Each ends in its load or error event. */
const shared = new Map<string, Promise<Event>>()

/**
 * The nonce for a script. It is read from the document, whose policy is still in force after a client-side navigation.
 */
export function scriptNonce(): string {
  return document.querySelector<HTMLElement>('script[nonce]')?.nonce ?? ''
}

export function createScript({ attributes, code }: ScriptDescription): HTMLScriptElement {
  const script = document.createElement('script')
  script.async = 'async' in attributes || NEXT_SCRIPT_MARK in attributes
  for (const [name, value] of Object.entries(attributes)) script.setAttribute(name, value)
  script.nonce = scriptNonce()
  script.text = code
  return script
}

/** An inline module fires no event. Modules run in order, so a second one can tell when the first has run. */
function moduleRan(): Promise<Event> {
  const next = createScript({ attributes: { type: 'module' }, code: `dispatchEvent(new Event('${MODULE_RAN}'))` })
  document.head.append(next)
  return new Promise<Event>((resolve) => {
    addEventListener(MODULE_RAN, resolve, { once: true })
    next.addEventListener('error', resolve)
  }).finally(() => next.remove())
}

/** Resolves, with a `load` or an `error` event, once the script that `insert` puts in the page has run or failed. */
export function runScript(script: HTMLScriptElement, insert: (script: HTMLScriptElement) => void): Promise<Event> {
  const fetched = new Promise<Event>((resolve) => {
    for (const type of ['load', 'error']) script.addEventListener(type, resolve)
  })
  const runs = JAVASCRIPT.test(script.type) && !script.noModule
  insert(script)
  if (runs && script.hasAttribute('src')) return fetched
  return runs && script.type === 'module' ? moduleRan() : Promise.resolve(new Event('load'))
}

function pageIsIdle(): Promise<unknown> {
  return pageHasLoaded().then(() => new Promise((resolve) => (window.requestIdleCallback ?? setTimeout)(resolve)))
}

export async function pageHasLoaded(): Promise<void> {
  if (document.readyState === 'complete') return
  await new Promise((resolve) => EventTarget.prototype.addEventListener.call(window, 'load', resolve))
}

/** As `next/script` does, this runs a script only if the document has not run it yet. `isFirst` tells which it was. */
export function runOnce(
  description: ScriptDescription,
  insert = (script: HTMLScriptElement): void => document.body.append(script),
): { ended: Promise<Event>; isFirst: boolean } {
  const { attributes, code } = description
  const key = attributes.src || attributes.id || code
  const known = shared.get(key)
  const run = (): Promise<Event> => runScript(createScript(description), insert)
  const ended = known ?? (attributes[NEXT_SCRIPT_MARK] === 'lazyOnload' ? pageIsIdle().then(run) : run())
  shared.set(key, ended)
  return { ended, isFirst: !known }
}
