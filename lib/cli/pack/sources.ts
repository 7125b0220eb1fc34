import { isUtf8 } from 'node:buffer'
import { readFile } from 'node:fs/promises'
import { basename } from 'node:path'
import { type OnLoadResult, type Plugin, transform } from 'esbuild'
import { isStandinError } from '../../common/errors.js'
import { decode } from '../../compiler/decode.js'
import { languageOf } from '../../compiler/syntax/parse.js'

const CODE = /\.(tsx?|jsx?|mjs)$/i
const HANDLER = /\bon[A-Z]\w*\s*=/

/**
 * JSX stays as written, so that the server can hoist it. The exception is a file with handlers, other than the entry:
 * that is a component library, whose handlers outside an island must be dropped and not refused.
 */
async function load(path: string, isEntry: boolean): Promise<OnLoadResult | undefined> {
  const bytes = await readFile(path)
  const isPlain = isUtf8(bytes) && !bytes.includes(0)
  const source = isPlain ? bytes.toString() : decode(basename(path), bytes, { fileBytes: Infinity })
  const loader = languageOf(path)
  if (!isEntry && HANDLER.test(source)) {
    const sourcefile = basename(path)
    const compiled = await transform(source, { loader, sourcefile, jsx: 'automatic', sourcemap: 'inline' }).catch(
      () => null,
    )
    // A syntax error is left for the bundler, which reports it with its place.
    if (compiled) return { contents: compiled.code, loader: 'js' }
  }
  return isPlain && /\.[a-z]+$/.test(path) ? undefined : { contents: source, loader }
}

/** Reads the author's files in whatever encoding an upload may have, and adds every file's path to `sources`. */
export function authorsFiles(entry: string, sources: Set<string>): Plugin {
  return {
    name: 'authors-files',
    setup({ onStart, onLoad }) {
      onStart(() => sources.clear())
      onLoad({ filter: /^/, namespace: 'file' }, async ({ path }) => {
        sources.add(path)
        if (!CODE.test(path) || /[\\/]node_modules[\\/].*\.m?js$/.test(path)) return undefined
        try {
          return await load(path, path === entry)
        } catch (error) {
          if (!isStandinError(error)) throw error
          return { errors: [{ text: error.message.replace(/\.$/, '') }], watchFiles: [path] }
        }
      })
    },
  }
}
