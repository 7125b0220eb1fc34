import { isUtf8 } from 'node:buffer'
import { readFile } from 'node:fs/promises'
import { basename } from 'node:path'
import { type OnLoadResult, type Plugin, transform } from 'esbuild'
import { isStandinError } from '../../common/errors.js'
import { decode } from '../../compiler/decode.js'
import { languageOf } from '../../compiler/syntax/parse.js'
import type { PublicFiles } from './public-files.js'

export const CODE = /\.(tsx?|jsx?|mjs)$/i
const HANDLER = /\bon[A-Z]\w*\s*=/

/** The name of the package that a file belongs to. */
export function packageOf(path: string): string | undefined {
  return /.*(?:^|\/)node_modules\/((?:@[^/]+\/)?[^/]+)\//.exec(path.replaceAll('\\', '/'))?.[1]
}

/** Reads one of the author's files, in whatever encoding an upload may have. */
export async function readSource(path: string): Promise<string> {
  const bytes = await readFile(path)
  const isPlain = isUtf8(bytes) && !bytes.includes(0)
  return isPlain ? bytes.toString() : decode(basename(path), bytes, { fileBytes: Infinity })
}

export interface EntryEdit {
  path: string
  edit?(source: string): string
  /** Its handlers run in browsers. */
  isClient?: boolean
}

/**
 * JSX stays as written, so that the server can hoist it. The exception is a file with handlers, other than an entry of
 * server code: that is a client module or a component library, whose handlers must not be refused as stray ones.
 */
async function load(path: string, entry: EntryEdit, publicFiles: PublicFiles): Promise<OnLoadResult> {
  const isEntry = path === entry.path
  const written = await readSource(path)
  const edited = (isEntry && entry.edit?.(written)) || written
  const source = packageOf(path) ? edited : publicFiles.withImports(path, edited)
  const loader = languageOf(path)
  if ((!isEntry || entry.isClient) && HANDLER.test(source)) {
    const sourcefile = basename(path)
    const compiled = await transform(source, { loader, sourcefile, jsx: 'automatic', sourcemap: 'inline' }).catch(
      () => null,
    )
    // A syntax error is left for the bundler, which reports it with its place.
    if (compiled) return { contents: compiled.code, loader: 'js' }
  }
  return { contents: source, loader }
}

/** Loads the author's files, and adds every file's path to `sources`. */
export function authorsFiles(entry: EntryEdit, sources: Set<string>, publicFiles: PublicFiles): Plugin {
  return {
    name: 'authors-files',
    setup({ onLoad }) {
      onLoad({ filter: /^/, namespace: 'file' }, async ({ path }) => {
        sources.add(path)
        if (!CODE.test(path) || (packageOf(path) && /\.m?js$/.test(path))) return undefined
        try {
          return await load(path, entry, publicFiles)
        } catch (error) {
          if (!isStandinError(error)) throw error
          return { errors: [{ text: error.message.replace(/\.$/, '') }] }
        }
      })
    },
  }
}
