import type { Limits } from '../common/limits.js'
import type { PreparedTemplates } from './templates.js'
import type { Rendered, RenderRules } from './types.js'

export declare function renderOutput(
  output: { tree: unknown; meta: unknown },
  templates: PreparedTemplates,
  rules: RenderRules,
  limits: Limits,
): Rendered
