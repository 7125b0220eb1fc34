import { type Comment, type OxcError, type Program, parseSync } from 'oxc-parser'
import type { Diagnostic } from '../../common/errors.js'
import { locator, refusal } from '../diagnostics.js'

type Language = 'tsx' | 'ts' | 'jsx'

const CURLY_QUOTE = /[‘’‚“”„]/

/** `.js` and `.mjs` may hold JSX. `.ts` cannot, since `<T>value` means something else there. */
export function languageOf(filename: string): Language {
  if (/\.tsx$/i.test(filename)) return 'tsx'
  return /\.ts$/i.test(filename) ? 'ts' : 'jsx'
}

export function parse(filename: string, source: string): { program: Program; comments: Comment[] } {
  const lang = languageOf(filename)
  const options = { sourceType: 'module', preserveParens: false, showSemanticErrors: true } as const
  const result = parseSync('source', source, { ...options, lang })
  const errors = result.errors.filter(({ severity }) => severity === 'Error')
  if (!errors.length) return result

  const distinct = errors
    .slice(0, 20)
    .filter((error, index) => !index || offsetOf(error) !== offsetOf(errors[index - 1]))
  const misnamed = lang !== 'tsx' && !parseSync('source', source, { ...options, lang: 'tsx' }).errors.length
  const locate = locator(source)
  const explain = (error: OxcError): Diagnostic => {
    const [offset, fix] = likelyFix(source, error)
    const rename = `It holds ${lang === 'ts' ? 'JSX' : 'TypeScript'}: end its name in .tsx.`
    return { ...locate(offset), message: `has a syntax error: ${sentence(error.message)} ${misnamed ? rename : fix}` }
  }
  throw refusal('syntax-error', filename, distinct.map(explain))
}

function offsetOf(error: OxcError | undefined): number | undefined {
  return error?.labels[0]?.start
}

function likelyFix(source: string, { message, labels, helpMessage }: OxcError): [offset: number, fix: string] {
  const { start = 0, end = 0 } = labels.toSorted((a, b) => b.start - a.start)[0] ?? {}
  // A string that a curly quote was meant to close runs on to the end of its line.
  const suspect = source.slice(start, message.startsWith('Unterminated string') ? end : start + 1)
  const curly = CURLY_QUOTE.exec(suspect)
  if (curly) {
    return [
      start + curly.index,
      `${curly[0]} is a curly quote, as word processors write them. Use straight quotes: ' or ".`,
    ]
  }
  if (message.startsWith('Invalid Character'))
    return [start, 'It may be invisible, and have come with pasted text. Delete it.']
  return [start, sentence(helpMessage ?? 'Look for a missing bracket, quote or comma at or before this place')]
}

function sentence(text: string): string {
  return `${text.slice(0, 300).replace(/\.$/, '')}${text.endsWith('?') ? '' : '.'}`
}
