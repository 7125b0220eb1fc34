/** The one way in which a plugin's CSS is scoped: at upload for `css`, in a render for `<style>`, and in the browser. */
import { outweighHost } from './cascade.js'
import { isolationRules, variableResets } from './isolation.js'
import { hideKeptValues } from './kept-values.js'
import { type Names, renameGlobals } from './names.js'
import { rewriteSelectors } from './selectors.js'
import { atRuleName, type Item, writeItems } from './tokens.js'

/** CSS applies inside `<standin-scope data-scope>`, down to but without `<standin-host data-scope>`. */
export interface Scope {
  /** The value of `data-scope`, and the suffix of the plugin's names. */
  scope: string
  /** The names that get that suffix. */
  names?: Names
  /** Whether the host's styles are undone inside. */
  isolated?: boolean
  /** Whether the plugin's script makes `<style>` elements, which are then scoped in the browser. */
  inBrowser?: boolean
}

/** The at-rules that a plugin may use. Any other, today's or a future one, might reach beyond the plugin's output. */
const ALLOWED = /^(media|supports|container|layer|starting-style|keyframes|font-face|property)$/

const rootOf = ({ scope }: Scope): string => `standin-scope[data-scope="${scope}"]`
const limitOf = ({ scope }: Scope): string => `standin-host[data-scope="${scope}"]`

function keepAllowed(items: Item[], leftOut: Set<string>): Item[] {
  return items.flatMap((item) => {
    // An at-keyword further in could come to the front when the selector is rewritten, and so become an unchecked
    // at-rule.
    if (item.tokens.some((token, index) => index > 0 && token.startsWith('@'))) return []
    const name = atRuleName(item)
    if (name === undefined || ALLOWED.test(name))
      return { ...item, block: item.block && keepAllowed(item.block, leftOut) }
    leftOut.add(name)
    return []
  })
}

/** Drops what `@scope` would not contain. `leftOut` gains the names of such at-rules. */
export function confine(items: Item[], leftOut: Set<string>): Item[] {
  return hideKeptValues(keepAllowed(items, leftOut))
}

/**
 * Escapes or pads each `<` that an HTML parser, or the search in `render/forms/tags.ts`, could take for the start of a
 * tag.
 */
function withoutTags(css: string): string {
  return css.replace(/"(?:[^"\\]+|\\.)*"|\\.|<(?![= ])/gs, (found) =>
    found === '<' ? '< ' : found.replace(/\\?<|(\\.)/gs, (_all, other) => other ?? '\\3c '),
  )
}

/** The rule that keeps the elements around a plugin's output out of the layout. A page needs it once. */
export function wrapperRule(scope: Scope): string {
  return `:where(${rootOf(scope)},${limitOf(scope)}){display:contents}`
}

/**
 * Writes the items as exactly one `@scope` rule, and changes them on the way. `withReset` adds the rules of an isolated
 * plugin, which only its first sheet needs.
 */
export function scopedRule(items: Item[], scope: Scope, { withReset = false } = {}): string {
  renameGlobals(items, scope.names, `-${scope.scope}`)
  const reset = withReset && scope.isolated ? isolationRules(limitOf(scope)) : ''
  const variables = scope.isolated ? variableResets(items, limitOf(scope)) : ''
  const rules = withoutTags(writeItems(outweighHost(rewriteSelectors(items), !scope.isolated)))
  return `@scope (${rootOf(scope)}) to (${limitOf(scope)}){${reset}${variables}${rules}}`
}
