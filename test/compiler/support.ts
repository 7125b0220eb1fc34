import { runInNewContext } from 'node:vm'
import * as React from 'react'
import * as jsxRuntime from 'react/jsx-runtime'
import * as ReactDom from 'react-dom'
import { renderToStaticMarkup } from 'react-dom/server'
import { isStandinError } from '../../lib/common/errors'
import { compile } from '../../lib/compiler/compile'
import type { Compiled, Libraries } from '../../lib/compiler/types'

/** Libraries from sources keyed like `ui@1.0.0`. */
export function librariesOf(sources: Record<string, string> = {}): Libraries {
  return {
    versions: async (name) => Object.keys(sources).flatMap((id) => (id.split('@')[0] === name ? id.split('@')[1] : [])),
    read: async ({ name, version }) => ({ filename: `${name}.tsx`, source: sources[`${name}@${version}`] }),
  }
}

export function compileSource(source: string, { filename = 'a.tsx', libraries = {} as Record<string, string> } = {}) {
  return compile({ filename, source, assetBase: '/assets/', hoist: false }, librariesOf(libraries))
}

/** The `StandinError` that `work` ends in. */
export async function refusalOf(work: Promise<unknown> | (() => unknown)) {
  try {
    await (typeof work === 'function' ? work() : work)
  } catch (error) {
    if (isStandinError(error)) return error
    throw error
  }
  throw new Error('It was not refused.')
}

export function textOf(asset?: { content: Uint8Array }) {
  return Buffer.from(asset?.content ?? []).toString()
}

const same = (value: unknown) => value
const MODULES = {
  react: React,
  'react-dom': ReactDom,
  'react/jsx-runtime': jsxRuntime,
  'standin/plugin': { definePlugin: same, island: same },
}
const requireModule = (id: string) => MODULES[id as keyof typeof MODULES]

/** Runs the tests' own compiled code in Node, to see what it exports. */
export async function exportsOf({ program }: Compiled) {
  const module = { exports: {} as Record<string, never> }
  await runInNewContext(program.code)(requireModule, module)
  return module.exports
}

export function renderIsland({ browser }: Compiled, name: string) {
  const islands = runInNewContext(`(${textOf(browser?.script).replace('export default', '')})`)(requireModule)
  return renderToStaticMarkup(React.createElement(islands[name]))
}

/** Client modules may await at their top level, so their script gives a promise. */
export async function renderClientExport({ browser }: Compiled, name: string) {
  const exports = await runInNewContext(`(${textOf(browser?.script).replace('export default', '')})`)(requireModule)
  return renderToStaticMarkup(React.createElement(exports[name]))
}
