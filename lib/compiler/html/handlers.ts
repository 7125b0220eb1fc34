/** Attributes like `onclick`, as a script that attaches them. That also works where a policy forbids inline handlers. */
import type { Element } from './document.js'

export const HANDLER_MARK = 'data-handlers'

const SCRIPT_ADDRESS = /^\s*javascript:(.*)$/is
const DOES_NOTHING = /^\s*(void\s*\(?\s*0?\s*\)?)?\s*;?\s*$/
const WINDOW_EVENTS = /^on(load|unload|beforeunload|resize|scroll|hashchange|popstate|pageshow)$/

export interface Handler {
  /** The attribute that it was written in. */
  attribute: string
  event: string
  code: string
}

export function isScriptAddress(address: string): boolean {
  return SCRIPT_ADDRESS.test(address)
}

export function handlersOf({ tagName, attrs }: Element): Handler[] {
  // These are not written as they are, and so have no element to take a handler.
  if (/^(link|script|style|meta|html|head)$/.test(tagName)) return []
  return attrs.flatMap(({ name, value }): Handler[] => {
    if (/^on[a-z]+$/.test(name)) return value.trim() ? [{ attribute: name, event: name, code: value }] : []
    const code = (name === 'href' || name === 'action') && SCRIPT_ADDRESS.exec(value)?.[1]
    if (!code || DOES_NOTHING.test(code)) return []
    return [
      { attribute: name, event: name === 'href' ? 'onclick' : 'onsubmit', code: `event.preventDefault();${code}` },
    ]
  })
}

/** `mark` is the element's `HANDLER_MARK`. As in an attribute, the code sees the fields of the element and its form. */
export function handlerScript({ tagName }: Element, mark: number, { attribute, event, code }: Handler): string {
  const handler = `function (event) { with (document) with (this.form || {}) with (this) { ${code}\n} }`
  if (tagName === 'body' && WINDOW_EVENTS.test(event)) return `window.${event} = ${handler}`
  const element = `document.querySelector('[${HANDLER_MARK}="${mark}"]')`
  if (attribute !== event) return `${element}.addEventListener('${event.slice(2)}', ${handler})`
  // An image has most likely ended its loading before this runs.
  const ended = event === 'onload' ? 'image.naturalWidth' : '!image.naturalWidth'
  const again = `;addEventListener('DOMContentLoaded', () => { const image = ${element}
    if (image.complete && ${ended}) image.dispatchEvent(new Event('${event.slice(2)}')) })`
  return `${element}.${event} = ${handler}${tagName === 'img' && /^on(load|error)$/.test(event) ? again : ''}`
}
