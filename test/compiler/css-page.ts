import type { Page } from 'playwright-core'
import { scopeCss } from '../../lib/compiler/css/scope'
import { textOf } from './support'

export const scoped = (css: string) => scopeCss(css, '/assets/')

const HOST_CSS = `@layer low, high;
@layer high { .layered { margin-top: 2px } }
@layer low { .layered { margin-top: 1px } }
@keyframes spin { from, to { opacity: 0.5 } }
.spins { animation: spin 1s paused }
.branded { font-family: Brand, monospace; width: max-content; color: var(--tone, black) }
body { --tone: green }`

const content = (place: string) => `<section class="a" data-place="${place}">
  <h1 id="${place}" class="b layered">Title</h1><p class="a spins">Text</p><p class="branded">iiii</p><ol><li>One</li></ol>
</section>`

/** A host's page around a plugin's output, which holds the original, which holds more of the plugin's output. */
export async function showPage(page: Page, css: string) {
  const { sheet, scope } = scoped(css)
  const wrap = (tag: string, html: string) => `<standin-${tag} data-scope="${scope}">${html}</standin-${tag}>`
  const original = wrap('host', content('original') + wrap('scope', '<b id="child">Child</b>'))
  const body = content('before') + wrap('scope', `${content('plugin')}<div>${original}</div>`) + content('after')
  // The plugin's sheet comes first in one place and last in another, since either order decides something.
  const style = `<style>${textOf(sheet)}</style>`
  await page.setContent(`<!doctype html>${style}<style>${HOST_CSS}</style>${style}<main>${body}</main>`)
}

export function styleOf(page: Page, selector: string, property: string) {
  return page.$eval(selector, (element, name) => getComputedStyle(element).getPropertyValue(name), property)
}

/** How the host's own elements look, in properties that are not inherited and do not follow from layout. */
export function hostStyles(page: Page) {
  return page.$$eval('html, body, main, section:not([data-place=plugin]), section:not([data-place=plugin]) *', (all) =>
    all.map((element) => {
      const style = getComputedStyle(element)
      const values = ['z-index', 'margin-top', 'opacity', '--tone'].map((name) => style.getPropertyValue(name))
      return [element.tagName, ...values, getComputedStyle(element, '::before').zIndex].join()
    }),
  )
}
