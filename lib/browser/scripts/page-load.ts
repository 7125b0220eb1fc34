/** A plugin's scripts run after the page has loaded, but were written for a page that is still loading. */
import { pageHasLoaded, scriptNonce } from './load.js'

type Listener = EventListenerOrEventListenerObject

/** Puts what a script writes in front of it. The browser's own `document.write` would by now clear the page. */
function write(...parts: string[]): void {
  const written = document.createRange().createContextualFragment(parts.join(''))
  for (const script of written.querySelectorAll('script')) script.nonce = scriptNonce()
  document.currentScript?.before(written)
}

function call(listeners: Listener[], type: string, target: EventTarget): void {
  // Dispatching on a separate target gives each listener a real event, and reports what one throws without stopping the
  // next.
  const relay = new EventTarget()
  for (const listener of listeners) {
    relay.addEventListener(type, typeof listener === 'function' ? listener.bind(target) : listener)
  }
  relay.dispatchEvent(new Event(type))
}

/**
 * Runs `steps` in turn, and then gives the `DOMContentLoaded` and `load` events to the listeners that they added.
 * `isPlugins` tells whether the code that is running now is one of the plugin's scripts.
 */
export async function asPageLoad(steps: (() => Promise<unknown>)[], isPlugins: () => boolean): Promise<void> {
  const waiting = new Map<string, Listener[]>([
    ['DOMContentLoaded', []],
    ['load', []],
  ])
  const restores = [window, document].map((target: EventTarget) => {
    const add = target.addEventListener
    target.addEventListener = (type, listener, options): void => {
      const isLate = type === 'DOMContentLoaded' || (type === 'load' && target === window)
      if (listener && isLate && isPlugins()) waiting.get(type)?.push(listener)
      else add.call(target, type, listener, options)
    }
    return () => Object.assign(target, { addEventListener: add })
  })
  const { write: hostWrite, writeln } = document
  Object.assign(document, { write, writeln: write })
  const hostOnload = window.onload
  let onload: Listener[] = []
  try {
    for (const step of steps) {
      await step()
      if (window.onload && window.onload !== hostOnload) onload = [window.onload]
      window.onload = hostOnload
    }
  } finally {
    for (const restore of restores) restore()
    Object.assign(document, { write: hostWrite, writeln })
  }
  call(waiting.get('DOMContentLoaded') ?? [], 'DOMContentLoaded', document)
  void pageHasLoaded().then(() => call([...(waiting.get('load') ?? []), ...onload], 'load', window))
}
