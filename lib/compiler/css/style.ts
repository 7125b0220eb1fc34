import { type Diagnostic, isStandinError, messageOf } from '../../common/errors.js'
import { importRules } from '../../css/imports.js'
import { locator, refusal, tidy } from '../diagnostics.js'
import type { Style, StyleInput } from '../types.js'
import { invalidCss } from './normalize.js'
import { scopeCss, takeFontImports } from './scope.js'
import { candidatesIn, importsTailwind, startTailwind, tailwindDirective } from './tailwind.js'

const CLUE_LENGTH = 40

/** The CSS after Tailwind has run on it, if it imports Tailwind. */
async function withTailwind({ css, source, libraryCode = '', capabilities }: StyleInput): Promise<string> {
  if (!importsTailwind(css)) return css
  const fonts = takeFontImports(css, capabilities)
  try {
    const tailwind = await startTailwind(fonts.css)
    return importRules(fonts.urls) + tailwind.build(candidatesIn([source, libraryCode]))
  } catch (error) {
    if (error instanceof RangeError) throw error
    const reason = messageOf(error).slice(0, 300).replace(/\.$/, '')
    // Tailwind gives no place, but it quotes what it could not use.
    const culprit = /[`"]([^`"]+)[`"]/.exec(reason)?.[1] ?? ''
    throw invalidCss(
      `has CSS that Tailwind cannot compile: ${reason}.`,
      locator(css)(Math.max(0, css.indexOf(culprit))),
    )
  }
}

/** Without the import, Tailwind's at-rules are left out like any others that are unknown. */
function tailwindHint(css: string): Diagnostic[] {
  const directive = tailwindDirective(css)
  if (!directive) return []
  const message = `has ${directive} in its CSS, but does not import Tailwind. Begin it with @import "tailwindcss";`
  return [{ ...locator(css)(css.indexOf(directive)), message }]
}

/** Scopes the plugin's CSS, and gives the places of its faults in the uploaded file. */
export async function compileStyle(input: StyleInput): Promise<Style> {
  // The places of faults refer to the CSS before Tailwind if that fails, and to its output otherwise.
  let { css } = input
  try {
    css = await withTailwind(input)
    const style = scopeCss(css, input.assetBase, input)
    return { ...style, warnings: inSource(tidy([...tailwindHint(css), ...style.warnings]), { ...input, css }) }
  } catch (error) {
    if (!isStandinError(error)) throw error
    throw refusal(error.code, input.filename, inSource(error.diagnostics, { ...input, css }))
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
