import type { TraceMap } from '@jridgewell/trace-mapping'
import { type BuildFailure, type BuildOptions, build, type Message, type Plugin } from 'esbuild'
import type { Diagnostic } from '../common/errors.js'
import { TEMPLATE_MODULE } from '../protocol/call.js'
import { refusal, START } from './diagnostics.js'
import { isGuestModule } from './imports.js'
import { inUpload } from './link.js'
import type { Prepared } from './prepare.js'
import { originOf, traceBack } from './source-map.js'
import { languageOf } from './syntax/parse.js'

/** The uploaded file, then its libraries. */
export type Files = [Prepared, ...Prepared[]]

/** What an `entry` imports to get the uploaded file. It imports a library by its id. */
export const UPLOAD = 'standin:upload'

const OPTIONS = {
  bundle: true,
  write: false,
  outfile: 'bundle.js',
  format: 'esm',
  platform: 'neutral',
  target: 'es2023',
  supported: { 'import-meta': false },
  define: { 'process.env.NODE_ENV': '"production"', require: 'undefined' },
  // Given, so that esbuild looks for no tsconfig.json.
  tsconfigRaw: {},
  sourcemap: 'external',
  sourcesContent: false,
  legalComments: 'none',
  logLevel: 'silent',
} satisfies BuildOptions

/** Answers every import from memory. A file's path is its index, and nothing is left to esbuild's own resolver. */
function fromMemory(files: Files): Plugin {
  const indexes = new Map(files.map(({ id }, index) => [id, index]))
  return {
    name: 'memory',
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /(?:)/ }, ({ path, importer, namespace }) => {
        if (isGuestModule(path) || path === TEMPLATE_MODULE) return { path, external: true }
        const id =
          namespace === 'upload' ? files[Number(importer)]?.resolved.get(path) : path === UPLOAD ? files[0].id : path
        if (id === undefined) return { errors: [{ text: `${JSON.stringify(path)} cannot be imported` }] }
        return { path: String(indexes.get(id)), namespace: 'upload' }
      })
      onLoad({ filter: /(?:)/ }, ({ path }) => {
        const { code, module } = files[Number(path)] ?? files[0]
        return { contents: code, loader: languageOf(module.filename) }
      })
    },
  }
}

/** One ES module without TypeScript, which imports only the guest's modules, and its map to the uploaded files. */
export async function bundle(
  files: Files,
  entry: string,
  options: Pick<BuildOptions, 'jsx' | 'treeShaking'>,
): Promise<{ code: string; map: TraceMap }> {
  try {
    const { outputFiles } = await build({
      ...OPTIONS,
      ...options,
      stdin: { contents: entry },
      plugins: [fromMemory(files)],
    })
    const text = (extension: string): string => outputFiles.find(({ path }) => path.endsWith(extension))?.text ?? ''
    return { code: text('.js'), map: traceBack(text('.map'), files) }
  } catch (error) {
    const { errors } = error as Partial<BuildFailure>
    if (!errors?.length) throw error
    const code = errors.some(({ text }) => text.startsWith('No matching export')) ? 'import-unresolved' : 'syntax-error'
    const diagnostics = errors.map((message) => explain(files, message))
    throw refusal(code, files[0].id, diagnostics)
  }
}

function explain(files: Files, { text, location, notes }: Message): Diagnostic {
  const named = text.replace(/"upload:(\d+)"/g, (_path, index: string) => `"${files[Number(index)]?.id}"`)
  const suggestion = notes.find((note) => note.text.startsWith('Did you mean'))?.text ?? ''
  const message = `cannot be compiled: ${named.slice(0, 300)}. ${suggestion}`.trim()
  const file = files[Number(location?.file.split(':').at(-1))]
  if (!file || !location) return { ...START, message }
  // esbuild counts columns in bytes.
  const characters = Buffer.from(location.lineText).toString('utf8', 0, location.column).length
  const [, , line = 0, column = 0] = originOf(file, [0, 0, location.line - 1, characters]) ?? []
  return inUpload(file, { line: line + 1, column: column + 1, message })
}
