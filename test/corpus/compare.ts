/** How a page looks, as data that can be compared. */
import type { Page } from 'playwright-core'

/** Runs in the browser. It reads the page's frame, and whatever a portal has put outside of it, or `only` one part. */
function readLook(only?: string) {
  const NOT_SHOWN = 'script, style, link, template, noscript, next-route-announcer, [data-corpus-host]'
  const isWrapper = (element: Element) => element.localName.startsWith('standin-')
  const childrenOf = (parent: Element) =>
    [...parent.children]
      .filter((child) => !child.matches(NOT_SHOWN))
      .flatMap((child) => (isWrapper(child) ? childrenOf(child) : [child]))

  function stylesOf(element: Element, pseudo = '') {
    const style = getComputedStyle(element, pseudo)
    if (pseudo && style.content === 'none') return []
    // Chromium resolves `auto` margins to 0 or to their size, depending on how it last laid the element out.
    const specified = pseudo ? undefined : element.computedStyleMap()
    const read = (name: string) =>
      `${(name.startsWith('margin') && specified?.get(name)) || style.getPropertyValue(name)}`
    return [...style].filter((name) => !name.startsWith('--')).map((name) => [pseudo + name, read(name)])
  }

  function describe(element: Element, path: string) {
    const { x, y, width, height } = element.getBoundingClientRect()
    const texts = [...element.childNodes].flatMap((node) =>
      node instanceof Element && isWrapper(node) ? [...node.childNodes] : [node],
    )
    const own = {
      path,
      text: texts.map((node) => (node instanceof Text ? node.data : '')).join(''),
      box: [x, y, width, height].map((length) => length.toFixed(1)).join(' '),
      ...Object.fromEntries(['', '::before', '::after'].flatMap((pseudo) => stylesOf(element, pseudo))),
    }
    const below = childrenOf(element).flatMap((child, index) => describe(child, `${path} > ${child.localName}${index}`))
    return [own, ...below]
  }

  if (only) return JSON.stringify(describe(document.querySelector(`#corpus ${only}`), only))
  const frame = document.getElementById('corpus')
  if (!frame) return '[]'
  // A portal's container may be an element of the library's own in the body, which is no part of the plugin's output.
  const shownIn = (element: Element) => {
    const isBare = element.localName === 'div' && element.getBoundingClientRect().height === 0
    const isContainer = isBare && getComputedStyle(element).position === 'static'
    return isContainer ? childrenOf(element).flatMap(shownIn) : [element]
  }
  const portals = childrenOf(document.body)
    .filter((element) => !element.contains(frame) && !element.matches('[data-radix-focus-guard]'))
    .flatMap(shownIn)
  // As one text it crosses to the test many times quicker.
  return JSON.stringify([
    ...describe(frame, 'page'),
    ...portals.flatMap((element, index) => describe(element, `portal${index}`)),
  ])
}

export const lookOf = async (page: Page, only?: string) => JSON.parse(await page.evaluate(readLook, only))

/** Marks the host's own elements in the body, which tells them from portals. They come before Next's first script. */
export function markHost(page: Page) {
  return page.evaluate(() => {
    for (const element of document.querySelectorAll('body > :has(~ script)'))
      element.setAttribute('data-corpus-host', '')
  })
}

/** Names of animations and fonts get the suffix of the plugin's scope. */
const withoutSuffix = (value = '') => value.replace(/-[0-9a-f]{10}\b/g, '')

/**
 * The scoped CSS percent-encodes more of a `data:` URL's content, which a browser decodes again. `#` and `%` mean
 * something else when they are not encoded, so they stay as they are.
 */
const withPlainDataUrls = (value: string) =>
  value.replace(/(?<=url\("data:[^,"]*,)(?:[^"\\]|\\.)*/g, (content) =>
    content.replace(/\\(["\\])|%(?!23|25)[2-7][0-9a-f]/gi, (found, escaped) => escaped ?? decodeURIComponent(found)),
  )

const meaningOf = (value?: string) => withPlainDataUrls(withoutSuffix(value))

/** One line for each element that differs. */
export function differences(plain, plugin) {
  const [expected, found] = [plain, plugin].map((look) => new Map(look.map((element) => [element.path, element])))
  return [...new Set([...expected.keys(), ...found.keys()])].flatMap((path) => {
    const [one, other] = [expected.get(path), found.get(path)]
    if (!one || !other) return `${path} is ${one ? 'missing' : 'extra'}`
    const names = Object.keys({ ...one, ...other }).filter((name) => meaningOf(one[name]) !== meaningOf(other[name]))
    const shown = names.slice(0, 6).map((name) => `${name} is ${other[name]}, not ${one[name]}`)
    return names.length ? `${path}: ${shown.join('; ')}` : []
  })
}
