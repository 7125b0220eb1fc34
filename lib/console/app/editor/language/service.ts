/** TypeScript's language service over one plugin file. Each question brings the file's text, and places are offsets in it. */
import type TypeScript from 'typescript-js'
import { COMPILER_OPTIONS } from '../../../../points/declarations.js'
import { type CheckedText, checkedText } from './checked-text.js'

export interface Span {
  from: number
  to: number
}

export interface TypeProblem extends Span {
  message: string
}

export interface Explanation {
  signature: string
  documentation: string
}

export interface Completions {
  from: number
  options: { label: string; kind: string; insert?: string; from?: number; rank: number }[]
}

export interface Language {
  /** The text's syntax errors, or its type errors if it has none. */
  problems(text: string): TypeProblem[]
  complete(text: string, at: number): Completions | null
  explainCompletion(text: string, at: number, label: string): Explanation | null
  hover(text: string, at: number): (Span & Explanation) | null
}

export interface Project {
  filename: string
  /** The site's types, as `standin types` writes them. */
  declarations: string
}

const SITE_FILE = '/site.d.ts'
const LIBRARY_FOLDER = '/node_modules/typescript-js/lib'

/** "Cannot find module". Which modules exist is for the server to say, and it does so in the preview. */
const UNKNOWN_MODULE = [2307, 2882]

/** What an editor adds to an author's `tsconfig.json`. A plugin need not annotate its own functions. */
const EDITOR_OPTIONS = {
  allowJs: true,
  checkJs: true,
  noImplicitAny: false,
  useUnknownInCatchVariables: false,
  types: [],
  paths: { 'standin/plugin': ['/lib/plugin/index.ts'] },
}

export function createLanguage(ts: typeof TypeScript, types: Record<string, string>, project: Project): Language {
  // A `.js` plugin may hold JSX.
  const file = `/plugin.${/\.ts$/i.test(project.filename) ? 'ts' : /\.tsx$/i.test(project.filename) ? 'tsx' : 'jsx'}`
  const files = new Map(Object.entries({ ...types, [SITE_FILE]: project.declarations, [file]: '' }))
  const { options } = ts.convertCompilerOptionsFromJson({ ...COMPILER_OPTIONS, ...EDITOR_OPTIONS }, '/')
  let version = 0
  const service = ts.createLanguageService({
    getCompilationSettings: () => options,
    getScriptFileNames: () => [file, SITE_FILE],
    getScriptVersion: (name) => String(name === file ? version : 0),
    getScriptSnapshot: (name) => (files.has(name) ? ts.ScriptSnapshot.fromString(files.get(name) ?? '') : undefined),
    getCurrentDirectory: () => '/',
    getDefaultLibFileName: () => `${LIBRARY_FOLDER}/lib.es2023.d.ts`,
    fileExists: (name) => files.has(name),
    readFile: (name) => files.get(name),
  })

  function open(text: string): CheckedText {
    const checked = checkedText(ts, file, text)
    if (files.get(file) !== checked.text) version++
    files.set(file, checked.text)
    return checked
  }

  function spanOf({ toWritten }: CheckedText, { start = 0, length = 0 }: Partial<TypeScript.TextSpan>): Span {
    return { from: toWritten(start), to: toWritten(start + length) }
  }

  function explain(found: Pick<TypeScript.QuickInfo, 'displayParts' | 'documentation'>): Explanation {
    return {
      signature: ts.displayPartsToString(found.displayParts),
      documentation: ts.displayPartsToString(found.documentation),
    }
  }

  return {
    problems(text) {
      const checked = open(text)
      const syntax = service.getSyntacticDiagnostics(file)
      return (syntax.length ? syntax : service.getSemanticDiagnostics(file))
        .filter(({ code }) => !UNKNOWN_MODULE.includes(code))
        .map((found) => ({
          ...spanOf(checked, found),
          message: ts.flattenDiagnosticMessageText(found.messageText, '\n'),
        }))
    },

    complete(text, at) {
      const checked = open(text)
      const found = service.getCompletionsAtPosition(file, checked.toChecked(at), {
        includeCompletionsWithInsertText: true,
        includeAutomaticOptionalChainCompletions: true,
      })
      if (!found) return null
      const startOf = (span: TypeScript.TextSpan | undefined): number | undefined => span && spanOf(checked, span).from
      return {
        from: startOf(found.optionalReplacementSpan) ?? at,
        options: found.entries
          .filter(({ name, kind }) => kind !== 'warning' && !checked.isAdded(name))
          .map(({ name, kind, insertText, replacementSpan, sortText }) => ({
            label: name,
            kind,
            insert: insertText,
            from: startOf(replacementSpan),
            rank: Number.parseInt(sortText, 10) || 99,
          })),
      }
    },

    explainCompletion(text, at, label) {
      const place = open(text).toChecked(at)
      const found = service.getCompletionEntryDetails(file, place, label, undefined, undefined, undefined, undefined)
      return found ? explain(found) : null
    },

    hover(text, at) {
      const checked = open(text)
      const found = service.getQuickInfoAtPosition(file, checked.toChecked(at))
      return found ? { ...spanOf(checked, found.textSpan), ...explain(found) } : null
    },
  }
}
