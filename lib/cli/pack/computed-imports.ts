import { readFile } from 'node:fs/promises'
import type { Plugin } from 'esbuild'
import MagicString from 'magic-string'
import { parseSync } from 'oxc-parser'

const MAY_HAVE_ONE = /\bimport\(\s*[^"'\s]/
const WRITTEN_OUT = /^(["'][^"']*["']|`[^`$]*`)$/
const FAILED_IMPORT =
  "\nfunction failedImport(name) { return Promise.reject(new Error('A plugin cannot import ' + name)) }"

/**
 * An upload is refused for an `import()` of a computed name. An author cannot mend one in a package, such as React
 * Router's for its framework mode, so there it fails only if it is reached.
 */
export const computedImports: Plugin = {
  name: 'computed-imports',
  setup({ onLoad }) {
    onLoad({ filter: /[\\/]node_modules[\\/].*\.[cm]?js$/, namespace: 'file' }, async ({ path }) => {
      const source = await readFile(path, 'utf8')
      if (!MAY_HAVE_ONE.test(source)) return undefined
      const edits = new MagicString(source)
      for (const { start, moduleRequest } of parseSync(path, source).module.dynamicImports) {
        if (!WRITTEN_OUT.test(source.slice(moduleRequest.start, moduleRequest.end))) {
          edits.overwrite(start, start + 'import'.length, 'failedImport')
        }
      }
      return edits.hasChanged() ? { contents: edits.toString() + FAILED_IMPORT, loader: 'jsx' } : undefined
    })
  },
}
