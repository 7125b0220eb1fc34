import { isObject } from '../common/json.js'
import type { Limits } from '../common/limits.js'
import { LONGEST_ORIGIN, WARNING_ORIGIN } from '../protocol/origins.js'
import { Budget } from './budget.js'
import { readMeta } from './meta.js'
import { malformed } from './refuse.js'
import { Spine } from './spine.js'
import type { PreparedTemplates } from './templates.js'
import type { Rendered, RenderRules } from './types.js'
import { MOST_WARNINGS, noteSource, type Remark, withWarnings } from './warnings.js'

const LONGEST_WARNING = 300

/** Reads one of the guest's warnings. Its line is 0, because a guest does not know its place in the uploaded file. */
function readWarning(text: unknown): Remark {
  const [message = '', origin] = typeof text === 'string' ? text.split(WARNING_ORIGIN, 2) : malformed()
  return { line: 0, column: 0, message, ...(origin && { origin: origin.slice(0, LONGEST_ORIGIN) }) }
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
    const spine = new Spine(tree.root, templates, rules, budget)
    const { nodes, usesOriginal, hasScripts, head } = spine
    noteSource({})
    const style = spine.styleSheet()
    return { nodes, meta: readMeta(meta, head, budget), usesOriginal, hasScripts, ...(style && { style }) }
  })
  const all = [...warnings, ...tree.warnings.slice(0, MOST_WARNINGS).map(readWarning)].slice(0, MOST_WARNINGS)
  return { ...output, warnings: all.map((each) => ({ ...each, message: each.message.slice(0, LONGEST_WARNING) })) }
}
