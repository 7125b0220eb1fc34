import { type Diagnostic, isStandinError } from '../../common/errors.js'
import { locator, refusal, tidy } from '../diagnostics.js'
import type { Style, StyleInput } from '../types.js'
import { scopeCss } from './scope.js'

const CLUE_LENGTH = 40

/** Scopes the plugin's CSS, and gives the places of its faults in the uploaded file. */
export function compileStyle(input: StyleInput): Style {
  try {
    const style = scopeCss(input.css, input.assetBase)
    return { ...style, warnings: inSource(tidy(style.warnings), input) }
  } catch (error) {
    if (!isStandinError(error)) throw error
    throw refusal(error.code, input.filename, inSource(error.diagnostics, input))
  }
}

/** The CSS is a value that the plugin computed, so a place in it has to be found in the source by its text. */
function inSource(diagnostics: Diagnostic[], { css, source, field }: StyleInput): Diagnostic[] {
  if (!diagnostics.length) return []
  const locate = locator(source)
  const lines = css.split('\n')
  const whole = source.indexOf(css)
  return diagnostics.map(({ line, column, message }) => {
    const offset = lines.slice(0, line - 1).reduce((sum, each) => sum + each.length + 1, column - 1)
    if (whole >= 0) return { ...locate(whole + offset), message }
    const clue = lines[line - 1]?.slice(column - 1, column - 1 + CLUE_LENGTH)
    return { ...(clue && source.includes(clue) ? locate(source.indexOf(clue)) : field), message }
  })
}
