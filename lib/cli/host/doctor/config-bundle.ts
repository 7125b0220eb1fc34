/** Outside Next, `standin.config` is needed only for its schemas and samples: nothing in it is rendered or loaded. */
import { createRequire, isBuiltin } from 'node:module'
import { dirname, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { isModuleNamespaceObject } from 'node:util/types'
import { build, type OnResolveResult, type Plugin } from 'esbuild'
import { messageOf } from '../../../common/errors.js'

const NEEDS_NEXT = /^(next(\/|$)|standin\/next|(server|client)-only$)/
const NOT_CODE = /\.(?!([cm]?[jt]sx?|json)$)\w+$/i
const RESOLVING = 'resolving'

/** A value that can be read, called and extended without end. It is its own prototype, so every import finds it. */
const INERT = `const inert = new Proxy(function () {}, {
  get: (target, key) => key === Symbol.toPrimitive ? () => '' : key === 'then' ? undefined : key === 'prototype' ? target[key] : inert,
  apply: () => inert, construct: () => inert, getPrototypeOf: () => inert, set: () => true,
})
module.exports = inert`

/** Packages are left to Node, for their native parts. One that Node cannot load by itself is made inert. */
function hostImports(onSkipped: (name: string, why: string) => void): Plugin {
  const require = createRequire(import.meta.url)
  function fromNode(name: string, path: string): OnResolveResult {
    const asModule = { path: pathToFileURL(path).href, external: true }
    try {
      return isModuleNamespaceObject(require(path)) ? asModule : { path, namespace: 'commonjs' }
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ERR_REQUIRE_ASYNC_MODULE') return asModule
      onSkipped(name, messageOf(error))
      return { path: name, namespace: 'inert' }
    }
  }
  return {
    name: 'host-imports',
    setup({ onResolve, onLoad, resolve: find }) {
      onResolve({ filter: /^[^.]/ }, async ({ path, pluginData, resolveDir, importer, kind }) => {
        if (pluginData === RESOLVING || kind === 'entry-point' || isBuiltin(path)) return undefined
        if (NEEDS_NEXT.test(path)) return { path, namespace: 'inert' }
        const found = await find(path, { resolveDir, importer, kind, pluginData: RESOLVING })
        if (!/[\\/]node_modules[\\/].*\.[cm]?js$/.test(found.path)) return undefined
        return kind === 'require-call' ? { path: found.path, external: true } : fromNode(path, found.path)
      })
      onLoad({ filter: /^/, namespace: 'commonjs' }, ({ path }) => ({
        contents: `module.exports = $require(${JSON.stringify(path)})`,
      }))
      onLoad({ filter: /^/, namespace: 'inert' }, () => ({ contents: INERT }))
      onLoad({ filter: /^/, namespace: 'file' }, ({ path }) => (NOT_CODE.test(path) ? { contents: INERT } : undefined))
    },
  }
}

/** Writes the configuration as one module that Node can import. */
export async function bundleConfig(
  file: string,
  outfile: string,
  onSkipped: (name: string, why: string) => void,
): Promise<void> {
  const path = resolve(file)
  const url = JSON.stringify(pathToFileURL(path).href)
  await build({
    entryPoints: [path],
    outfile,
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'node20',
    // An empty list makes packages resolve as they do in Node, and not to their builds for bundlers.
    conditions: [],
    jsx: 'automatic',
    loader: { '.js': 'jsx' },
    define: { 'import.meta.url': url, __dirname: JSON.stringify(dirname(path)) },
    banner: { js: `const $require = process.getBuiltinModule('module').createRequire(${url}), require = $require` },
    logLevel: 'silent',
    plugins: [hostImports(onSkipped)],
  })
}
