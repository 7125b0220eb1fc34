/** The bundler's options for each side. The server's bundle has every module, and the browser's the client modules. */
import { readFileSync } from 'node:fs'
import { isBuiltin } from 'node:module'
import { dirname } from 'node:path'
import type { BuildOptions, Plugin } from 'esbuild'
import { parseSync } from 'oxc-parser'
import * as pluginModule from '../../plugin/index.js'
import { ASSET_EXTENSIONS } from './assets.js'

export function commonOptions(entry: string): BuildOptions {
  return {
    entryPoints: [entry],
    // Paths in the output start here, so it is the same from any working folder.
    absWorkingDir: dirname(entry),
    outfile: 'standin-packed.js',
    bundle: true,
    write: false,
    metafile: true,
    format: 'esm',
    platform: 'browser',
    jsx: 'preserve',
    define: { 'process.env.NODE_ENV': '"production"', 'process.env': '{}', global: 'globalThis' },
    loader: { '.js': 'jsx', '.mjs': 'jsx', ...Object.fromEntries(ASSET_EXTENSIONS.map((each) => [each, 'dataurl'])) },
    charset: 'utf8',
    sourcemap: 'external',
    sourcesContent: false,
    logLevel: 'silent',
  }
}

/**
 * The sandbox has neither Node nor a DOM, like a worker. A package's `browser` field usually names a build that expects
 * a DOM, so it is followed only when the other builds turn out to need Node.
 */
export const SERVER: BuildOptions = {
  platform: 'neutral',
  mainFields: ['module', 'main'],
  conditions: ['worker', 'module', 'browser'],
}
export const SERVER_WITHOUT_NODE: BuildOptions = { conditions: ['worker', 'module'] }
export const BROWSER: BuildOptions = { conditions: ['module'], jsx: 'automatic' }

/** An ES module that calls `require('stream')` does so for a feature that it can do without, such as streaming. */
export const optionalNodeModules: Plugin = {
  name: 'optional-node-modules',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[\w:/]+$/, namespace: 'file' }, ({ path, kind, importer }) => {
      if (kind !== 'require-call' || !isBuiltin(path) || !/\.m?js$/.test(importer)) return undefined
      const { hasModuleSyntax } = parseSync(importer, readFileSync(importer, 'utf8')).module
      return hasModuleSyntax ? { path, namespace: 'node' } : undefined
    })
    onLoad({ filter: /^/, namespace: 'node' }, ({ path }) => ({
      contents: `throw new Error(${JSON.stringify(`A plugin runs without Node, and has no "${path}".`)})`,
    }))
  },
}

/** In a client module everything runs in browsers already, so `island()` only marks its component. */
export function plainIslands(isClientModule: (path: string) => boolean): Plugin {
  const others = Object.keys(pluginModule).filter((name) => name !== 'island')
  return {
    name: 'plain-islands',
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^standin\/plugin$/, namespace: 'file' }, ({ path, importer }) =>
        isClientModule(importer) ? { path, namespace: 'client' } : undefined,
      )
      onLoad({ filter: /^/, namespace: 'client' }, () => ({
        contents: `export { ${others.join(', ')} } from 'standin/plugin'
export const island = (component) => Object.assign(component, { $island: true })`,
      }))
    },
  }
}

/** Refuses what would publish the plugin's private code. */
export function privateModules(entry: string): Plugin {
  return {
    name: 'private-modules',
    setup({ onResolve, resolve }) {
      onResolve({ filter: /^server-only$/ }, () => ({
        errors: [{ text: "This file is only for the server, but a module that starts with 'use client' imports it" }],
      }))
      onResolve({ filter: /^/, namespace: 'file' }, async ({ path, importer, resolveDir, kind }) => {
        if (!importer || importer.includes('node_modules') || kind === 'entry-point') return undefined
        if ((await resolve(path, { resolveDir, kind })).path !== entry) return undefined
        const fix = 'Move what they share into a file of its own'
        return { errors: [{ text: `Browser code imports the plugin's entry, which would make it public. ${fix}` }] }
      })
    },
  }
}
