import { findImports, withoutImports } from '../../css/imports.js'
import { type Scope, scopedRule } from '../../css/scope.js'
import { readAnyCss } from '../../css/tidy.js'
import { CssError } from '../../css/tokens.js'

/**
 * Scopes CSS that a plugin's code makes in the browser. This is for looks and is no guard, since that code can do
 * anything to the page. One rule gives one rule, so a library's count of its rules stays right.
 */
export function scopeText(css: string, scope: Scope): string {
  const imports = findImports(css)
  const rules = withoutImports(css, imports)
  if (!rules.trim()) return css
  try {
    return imports.map(({ start, end }) => css.slice(start, end)).join('\n') + scopedRule(readAnyCss(rules), scope)
  } catch (error) {
    if (!(error instanceof CssError)) throw error
    console.error(`A <style> of the plugin ${error.message}`)
    return '@media not all{}'
  }
}
