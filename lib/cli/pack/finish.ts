import { dirname, parse, resolve } from 'node:path'
import type { Message } from 'esbuild'
import { parseSync } from 'oxc-parser'
import { type Diagnostic, type ErrorCode, StandinError } from '../../common/errors.js'
import { shown } from '../files.js'
import type { Bundle } from './bundle.js'
import { outputText } from './output.js'

export type FileDiagnostic = Diagnostic & { file: string }

const IMPORT_FAULT = /^(Could not resolve|No matching export|No loader)/

export function formatDiagnostic({ file, line, column, message }: FileDiagnostic): string {
  return `${file}:${line}:${column} ${message}`
}

export function packedName(entry: string): string {
  return `${parse(entry).name}.jsx`
}

function refusal(code: ErrorCode, diagnostics: FileDiagnostic[]): StandinError {
  return new StandinError(code, diagnostics.map(formatDiagnostic).join('\n'), { diagnostics })
}

function atStart(entry: string, message: string): FileDiagnostic {
  return { file: shown(entry), line: 1, column: 1, message }
}

function fixFor({ text, notes }: Message): string {
  if (notes.some((note) => note.text.includes('built into node'))) return ' A plugin runs in a sandbox, without Node.'
  if (text.startsWith('Could not resolve')) return ' Check the path, or install the package.'
  const suggestion = notes.find((note) => note.text.startsWith('Did you mean'))
  return suggestion ? ` ${suggestion.text}` : ''
}

function explain(entry: string, found: Message): FileDiagnostic {
  const message = `${found.text}.${fixFor(found)}`
  if (!found.location) return atStart(entry, message)
  const { file, line, column, lineText } = found.location
  // esbuild counts columns in bytes.
  const before = Buffer.from(lineText).toString('utf8', 0, column)
  return { file: shown(resolve(dirname(entry), file)), line, column: before.length + 1, message }
}

/**
 * Adds the imported CSS in a last statement, so the code above it and its map do not move. The plugin's own `css` comes
 * after the imported rules.
 */
function cssStatement(entry: string, code: string, css: string): string {
  const exported = parseSync('packed.jsx', code).module.staticExports.flatMap(({ entries }) => entries)
  const plugin = exported.find(({ exportName }) => exportName.name === 'default')?.localName.name
  if (!plugin) {
    const message = "imports CSS, but has no default export to give it to. Only a plugin has CSS; a library doesn't."
    throw refusal('metadata-invalid', [atStart(entry, message)])
  }
  return `\n// The imported stylesheets\n${plugin}.css = \`\n${css.replace(/[\\`]|\$\{/g, '\\$&')}\${${plugin}.css ?? ""}\`;\n`
}

/** Gives the packed file and its source map, or throws the bundler's errors. */
export function finishPack({ entry, result, client }: Bundle): {
  code: string
  map: string
  warnings: FileDiagnostic[]
} {
  const { errors, warnings } = result
  if (errors.length) {
    const isImport = errors.some(({ text, pluginName }) => IMPORT_FAULT.test(text) || pluginName === 'provided-imports')
    const isLeak = errors.some(({ pluginName }) => pluginName === 'private-modules')
    const isCss = errors.some(({ pluginName }) => pluginName === 'tailwind')
    throw refusal(
      isImport ? 'import-unresolved' : isLeak ? 'island-invalid' : isCss ? 'css-invalid' : 'syntax-error',
      errors.map((error) => explain(entry, error)),
    )
  }
  const [code, css] = [outputText(result, '.js'), outputText(result, '.css')]
  return {
    code: css ? code + cssStatement(entry, code, css) + client : code + client,
    map: outputText(result, '.js.map'),
    warnings: warnings.map((warning) => explain(entry, warning)),
  }
}
