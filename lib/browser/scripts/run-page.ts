/** Runs the scripts that the inert elements of a page describe, in the order in which a browser would. */
import { NEXT_SCRIPT_MARK, REPEAT_MARK, SCRIPT_MARK, type ScriptDescription } from '../../protocol/scripts.js'
import { createScript, runOnce, runScript } from './load.js'
import { asPageLoad } from './page-load.js'

type Found = ScriptDescription & { inert: Element }

const REDECLARED = /already been declared|redeclaration of|duplicate variable/i

/** The description that each inert element had when it was run. React may give the same element another. */
const done = new WeakMap<Element, string | null>()
/** The real elements, by the inert ones. React does not know of them, and so would leave them in the page. */
const inserted = new Map<HTMLScriptElement, Element>()
let hasLeftScripts = false
let queue = Promise.resolve()

function takeNew(): Found[] {
  return [...document.querySelectorAll(`script[${SCRIPT_MARK}]`)].flatMap((inert) => {
    const json = inert.getAttribute(SCRIPT_MARK) as string
    if (done.get(inert) === json) return []
    done.set(inert, json)
    return { ...(JSON.parse(json) as ScriptDescription), inert }
  })
}

/**
 * Inserts the script beside its inert element, because a widget may draw itself there. An island may not have hydrated
 * yet, so its scripts go into the head.
 */
function insertAt(inert: Element): (script: HTMLScriptElement) => void {
  return (script) => {
    inserted.set(script, inert)
    if (inert.closest('standin-island')) document.head.append(script)
    else inert.after(script)
  }
}

function run(found: Found): Promise<unknown> {
  const { inert, attributes } = found
  if (inert.hasAttribute(REPEAT_MARK)) return runScript(createScript(found), insertAt(inert))
  return runOnce(found, NEXT_SCRIPT_MARK in attributes ? undefined : insertAt(inert)).ended
}

function timingOf({ attributes }: Found): 'early' | 'in place' | 'deferred' | 'unordered' {
  if (NEXT_SCRIPT_MARK in attributes)
    return attributes[NEXT_SCRIPT_MARK] === 'beforeInteractive' ? 'early' : 'unordered'
  if ('src' in attributes && 'async' in attributes) return 'unordered'
  return attributes.type === 'module' || ('src' in attributes && 'defer' in attributes) ? 'deferred' : 'in place'
}

/**
 * Reloads the page when a script fails because it has run before: a top-level `const` can be declared only once in a
 * document.
 */
function reloadIfRedeclared(event: ErrorEvent): void {
  if (!REDECLARED.test(event.message)) return
  event.preventDefault()
  location.reload()
}

async function runNew(): Promise<void> {
  const all = takeNew()
  if (all.length === 0) return
  let running: Found | undefined
  // An `async` script starts when its place is reached, and none waits for it. Those of `next/script` start last.
  const ordered = [
    ...all.filter((found) => timingOf(found) === 'early'),
    ...all.filter((found) => !(NEXT_SCRIPT_MARK in found.attributes) && timingOf(found) !== 'deferred'),
    ...all.filter((found) => timingOf(found) === 'deferred'),
    ...all.filter((found) => NEXT_SCRIPT_MARK in found.attributes && timingOf(found) !== 'early'),
  ]
  const steps = ordered.map((found) => async () => {
    if (!found.inert.isConnected) return
    running = found
    const ended = run(found)
    if (timingOf(found) !== 'unordered') await ended
  })
  const isPlugins = (): boolean =>
    inserted.has(document.currentScript as HTMLScriptElement) ||
    !!document.currentScript?.hasAttribute(NEXT_SCRIPT_MARK) ||
    running?.attributes.type === 'module'
  // Only after a navigation, so that a page whose own scripts clash cannot reload without end.
  if (hasLeftScripts) addEventListener('error', reloadIfRedeclared)
  await asPageLoad(steps, isPlugins).finally(() => removeEventListener('error', reloadIfRedeclared))
}

/** Runs what is new in the page, after whatever is still running. */
export function runPageScripts(): void {
  queue = queue.then(runNew).catch((error) => console.error(error))
}

/** Removes the scripts of markup that has left the page. */
export function removeLeftScripts(): void {
  for (const [script, inert] of inserted) {
    if (inert.isConnected) continue
    hasLeftScripts = true
    script.remove()
    inserted.delete(script)
  }
}
