import { type Diagnostic, isStandinError } from '../common/errors.js'
import { locator, type Place, refusal } from '../compiler/diagnostics.js'
import type { Compiler } from '../compiler/pool/compiler.js'
import type { Style } from '../compiler/types.js'
import type { Upload } from './types.js'

const CLUE_LENGTH = 40

/** Scopes the plugin's CSS. Places are given in `source`; `field` is that of `css`, for when no better one is found. */
export async function buildStyle(
  compiler: Compiler,
  upload: Upload,
  source: string,
  css: string,
  field: Place,
): Promise<Style> {
  // The CSS is a value that the plugin computed, so a place in it is found in the source by its text.
  function inSource(diagnostics: Diagnostic[]): Diagnostic[] {
    if (!diagnostics.length) return []
    const locate = locator(source)
    const lines = css.split('\n')
    const whole = source.indexOf(css)
    return diagnostics.map(({ line, column, message }) => {
      const offset = lines.slice(0, line - 1).reduce((sum, each) => sum + each.length + 1, column - 1)
      const clue = lines[line - 1]?.slice(column - 1, column - 1 + CLUE_LENGTH)
      const found = whole >= 0 ? whole + offset : clue ? source.indexOf(clue) : -1
      return { ...(found >= 0 ? locate(found) : field), message }
    })
  }

  try {
    const style = await compiler.run('style', { css, assetBase: upload.assetBase }, upload)
    return { ...style, warnings: inSource(style.warnings) }
  } catch (error) {
    if (!isStandinError(error, 'css-invalid') && !isStandinError(error, 'import-unresolved')) throw error
    throw refusal(error.code, upload.filename, inSource(error.diagnostics))
  }
}
