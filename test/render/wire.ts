/** Wire trees written by hand, as a guest that does not use JSX could send them. */
import { DEFAULT_LIMITS } from '../../lib/common/limits.js'
import { LIST } from '../../lib/protocol/tree.js'
import { renderOutput } from '../../lib/render/output.js'
import { prepareTemplates } from '../../lib/render/templates.js'
import { NO_RULES } from '../support/render.js'

export function h(tag, props = {}, ...children) {
  return [tag, props, children.length > 1 ? [LIST, ...children] : (children[0] ?? null)]
}

export function check(root, { templates = [], rules = {}, limits = {}, meta = null } = {}) {
  const output = JSON.parse(JSON.stringify({ tree: { root, warnings: [] }, meta }))
  return renderOutput(output, prepareTemplates(templates), { ...NO_RULES, ...rules }, { ...DEFAULT_LIMITS, ...limits })
}

export function errorOf(root, options) {
  let rendered: unknown
  try {
    rendered = check(root, options)
  } catch (error) {
    return error
  }
  throw new Error(`It was not refused: ${JSON.stringify(rendered).slice(0, 300)}`)
}
