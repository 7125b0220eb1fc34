import type { Diagnostic } from '../common/errors.js'
import { isObject } from '../common/json.js'
import type { Limits } from '../common/limits.js'
import { Budget } from './budget.js'
import { readMeta } from './meta.js'
import { malformed } from './refuse.js'
import { Spine } from './spine.js'
import type { PreparedTemplates } from './templates.js'
import type { Rendered, RenderRules } from './types.js'
import { MOST_WARNINGS, withWarnings } from './warnings.js'

const LONGEST_WARNING = 300

/** A guest does not know where in the file a warning belongs, so each is given the file's start. */
function readWarnings(warnings: unknown[]): Diagnostic[] {
  return warnings.slice(0, MOST_WARNINGS).map((text) => ({
    line: 1,
    column: 1,
    message: typeof text === 'string' ? text.slice(0, LONGEST_WARNING) : malformed(),
  }))
}

/** Checks what a guest rendered, which is any JSON at all, and turns it into HTML and live nodes. */
export function renderOutput(
  { tree, meta }: { tree: unknown; meta: unknown },
  templates: PreparedTemplates,
  rules: RenderRules,
  limits: Limits,
): Rendered {
  if (!isObject(tree) || !Array.isArray(tree.warnings)) malformed()
  const budget = new Budget(limits)
  const [output, warnings] = withWarnings(() => {
    const { nodes, usesOriginal, hasScripts, head } = new Spine(tree.root, templates, rules, budget)
    return { nodes, meta: readMeta(meta, head, budget), usesOriginal, hasScripts }
  })
  return { ...output, warnings: readWarnings([...warnings, ...tree.warnings]) }
}
