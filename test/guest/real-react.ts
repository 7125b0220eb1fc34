/** The other side of each comparison: the same source, run by React itself. */
import { createRequire } from 'node:module'
import { text } from 'node:stream/consumers'
import { createElement } from 'react'
import { prerenderToNodeStream } from 'react-dom/static'
import { beforeEach, expect, vi } from 'vitest'
import { compile } from '../../lib/compiler/compile.js'
import { htmlOf, LIVE_PARTS, withoutPreloads } from '../support/render.js'

const require = createRequire(import.meta.url)

const PLUGIN_MODULE = { ...LIVE_PARTS, definePlugin: (plugin) => plugin, island: (component) => component }

/** React's development build complains of the odd markup that these tests are made of. */
export function silenceReact() {
  beforeEach(() => void vi.spyOn(console, 'error').mockImplementation(() => {}))
}

export async function exportsOf(source) {
  const { program } = await compile({ filename: 'test.tsx', source, hoist: false })
  const module = { exports: {} }
  const run = new Function(`return ${program.code}`)()
  await run((name) => (name === 'standin/plugin' ? PLUGIN_MODULE : require(name)), module)
  return module.exports
}

/** With the comments that hydration needs. */
export async function reactHtml(component, props, identifierPrefix) {
  const options = { identifierPrefix, progressiveChunkSize: Number.POSITIVE_INFINITY }
  // Under a host's element, as a plugin always is. At the very root, React treats Suspense differently.
  const { prelude } = await prerenderToNodeStream(createElement('main', null, createElement(component, props)), options)
  return withoutPreloads(await text(prelude)).slice('<main>'.length, -'</main>'.length)
}

const ID_PREFIX = /p[a-z\d]{8}-(?=R_)/g

/** Expects the HTML of React, with hoisting on and off, and gives it. */
export async function expectAsReact({ render }, source, data = {}) {
  const { Page } = await exportsOf(source)
  const expected = (await reactHtml(Page, { data }, 'prefix-')).replace(/<!--( |\/?[$&])-->/g, '')
  for (const hoist of [true, false]) {
    const { nodes } = await render(source, { hoist, input: { data } })
    expect(htmlOf(nodes).replace(ID_PREFIX, 'prefix-'), `hoist: ${hoist}`).toBe(expected)
  }
  return expected
}

/** The same for a page that is the island `Widget`, whose HTML must match down to the comments. */
export async function expectIslandAsReact({ render }, source) {
  const { Widget } = await exportsOf(source)
  for (const hoist of [true, false]) {
    const { nodes } = await render(source, { hoist, rules: { islands: ['Widget'] } })
    const [{ html, idPrefix, props }] = nodes
    expect(html, `hoist: ${hoist}`).toBe(await reactHtml(Widget, props, idPrefix))
  }
}
