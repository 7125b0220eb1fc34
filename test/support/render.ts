import { createElement, Fragment } from 'react'
import { renderToStaticMarkup } from 'react-dom/server'
import { afterAll } from 'vitest'
import { sha256 } from '../../lib/common/hash.js'
import { DEFAULT_LIMITS } from '../../lib/common/limits.js'
import { compile } from '../../lib/compiler/compile.js'
import { toReact } from '../../lib/render/to-react.js'
import { createSandbox } from '../../lib/sandbox/sandbox.js'

export const NO_RULES = { within: [], actions: [], components: [], islands: [] }

const AMPLE_TIME = { cpuMs: 20_000, initCpuMs: 20_000, wallMs: 60_000 }
const REQUEST = { method: 'GET', path: '/', params: {}, search: '', locale: 'en', headers: {} }

/** A plugin that exports `Page`. When `top` is one line, `jsx` starts on line 5, in column 1. */
export function page(jsx, top = '') {
  return `import * as React from 'react'
import { definePlugin, Form, Host, island, Link, notFound, Original, redirect } from 'standin/plugin'
${top}
export const Page = ({ data }) => (
${jsx}
)
export default definePlugin({ name: 'test', capabilities: ['browser'], points: { home: { component: Page } } })
`
}

/** Live nodes that hold all that they are allowed to. */
export const LIVE_PARTS = {
  Original: () => createElement('div', { id: 'original' }),
  Link: ({ prefetch: _prefetch, replace: _replace, scroll: _scroll, ...props }) => createElement('a', props),
  Island: ({ html }) => createElement('standin-island', { dangerouslySetInnerHTML: { __html: html } }),
  hostComponent: (name) => (props) => createElement('div', { 'data-host': name }, props.children),
}

/** React puts a hint in the head of the page for each image. A plugin's own HTML has none. */
export function withoutPreloads(html) {
  return html.replace(/<link rel="preload" as="image"[^>]*>/g, '')
}

export function htmlOf(nodes, parts = LIVE_PARTS) {
  return withoutPreloads(renderToStaticMarkup(createElement(Fragment, null, toReact(nodes, parts))))
}

/** Renders through the real compiler and sandbox, which is closed after the file's tests. */
export function useRenderer() {
  const sandbox = createSandbox({ workers: 1 })
  afterAll(() => sandbox.close())

  async function outcomeOf(source, { hoist = true, rules = {}, limits = {}, input = {} } = {}) {
    const { program } = await compile({ filename: 'test.tsx', source, hoist })
    const tenant = { id: 't1', slug: 'acme', name: 'Acme' }
    const { outcome } = await sandbox.call({
      tenantId: tenant.id,
      program: { id: sha256(`${hoist} ${source}`), load: async () => program },
      limits: { ...DEFAULT_LIMITS, ...AMPLE_TIME, ...limits },
      point: 'home',
      operation: 'render',
      input: { data: {}, settings: {}, tenant, user: null, request: REQUEST, ...input },
      rules: { ...NO_RULES, ...rules },
      hostCall: async () => null,
    })
    return outcome
  }

  async function render(source, options) {
    const outcome = await outcomeOf(source, options)
    if (outcome.type === 'failed') throw outcome.error
    return outcome
  }

  async function refusalOf(source, options) {
    const outcome = await outcomeOf(source, options)
    if (outcome.type !== 'failed') throw new Error(`It was not refused: ${JSON.stringify(outcome).slice(0, 300)}`)
    return outcome.error
  }

  const html = async (source, options) => htmlOf((await render(source, options)).nodes)

  return { render, html, refusalOf }
}
