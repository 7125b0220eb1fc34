import type { Json } from '../common/json.js'

export type PreparedTemplates = { readonly sources: Json[] }

export function prepareTemplates(templates: Json[]): PreparedTemplates {
  return { sources: templates }
}
