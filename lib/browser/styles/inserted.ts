/**
 * Libraries such as Emotion make a `<style>` in the head, and fill it as they go. A plugin's script is compiled to call
 * the `createElement` here, so whatever goes into its own elements is scoped, and the host's are left alone.
 */
import type { Scope } from '../../css/scope.js'
import { scopeText } from './scope-text.js'

/** A dialog keeps the page from scrolling with a short sheet like this, which has to reach the real body. */
const SCROLL_LOCK = /\bbody(\[[\w-]+\])?\s*\{\s*overflow(-y)?:\s*hidden/

const isScrollLock = (css: string): boolean => css.length < 2000 && SCROLL_LOCK.test(css)

function replace(target: object, names: string[], descriptor: PropertyDescriptor): void {
  for (const name of names) Object.defineProperty(target, name, { ...descriptor, configurable: true })
}

/** The browser sees the scoped text. A library that reads it back gets what it wrote. */
function scopeTextNode(node: Text, scope: Scope): Text {
  let written = ''
  function set(css: string): void {
    written = `${css}`
    node.replaceData(0, node.length, isScrollLock(written) ? written : scopeText(written, scope))
  }
  set(node.data)
  replace(node, ['data', 'nodeValue', 'textContent'], { get: () => written, set })
  return node
}

function scopeSheet(sheet: CSSStyleSheet, scope: Scope): void {
  sheet.insertRule = (rule, index) => CSSStyleSheet.prototype.insertRule.call(sheet, scopeText(rule, scope), index)
}

function scopeElement(element: HTMLStyleElement, scope: Scope): void {
  const { prototype } = HTMLStyleElement
  function scoped(child: unknown): unknown {
    if (typeof child === 'string') return scopeTextNode(new Text(child), scope)
    return child instanceof Text ? scopeTextNode(child, scope) : child
  }
  for (const name of ['append', 'prepend', 'replaceChildren'] as const) {
    replace(element, [name], { value: (...all: unknown[]) => Reflect.apply(prototype[name], element, all.map(scoped)) })
  }
  for (const name of ['appendChild', 'insertBefore', 'replaceChild'] as const) {
    const value = (child: Node, other?: Node): Node => Reflect.apply(prototype[name], element, [scoped(child), other])
    replace(element, [name], { value })
  }
  replace(element, ['textContent', 'innerHTML', 'innerText'], {
    get: () => [...element.childNodes].map((child) => child.nodeValue).join(''),
    set: (css) => element.replaceChildren(`${css ?? ''}`),
  })
  // An element gets a new sheet whenever its text changes.
  replace(element, ['sheet'], {
    get() {
      const sheet: CSSStyleSheet | null = Reflect.get(prototype, 'sheet', element)
      if (sheet && !Object.hasOwn(sheet, 'insertRule')) scopeSheet(sheet, scope)
      return sheet
    },
  })
}

/** What stands for `document` in a script's calls of `document.createElement`. */
export function scopingDocument(scope: Scope): {
  createElement(tag: string, options?: ElementCreationOptions): HTMLElement
} {
  return {
    createElement(tag, options) {
      const element = document.createElement(tag, options)
      if (element instanceof HTMLStyleElement) scopeElement(element, scope)
      return element
    },
  }
}
