import type { PointDescription } from '../points/description.js'
import { findForms } from '../render/forms/find-forms.js'
import type { Rendered } from '../render/types.js'

/**
 * Whether a page leaves visitors no way to any action of its point, as a sign-in page does that signs nobody in. `code`
 * is searched too, since the sample data may not show a form that other data or a click would.
 */
export function offersNoAction({ kind, actions = [] }: PointDescription, rendered: Rendered, code: string): boolean {
  if (kind !== 'page' || actions.length === 0 || rendered.usesOriginal) return false
  if (actions.some(({ name }) => code.includes(`action: ${JSON.stringify(name)}`))) return false
  return findForms(rendered.nodes).forms.every(({ hostAction }) => hostAction === undefined)
}

export function noActionWarning(points: PointDescription[], isHtml: boolean): string {
  const lost = points.map(({ id, actions = [] }) => `"${id}" (${actions.map(({ name }) => name).join(', ')})`)
  const [first] = points[0]?.actions ?? []
  const form = isHtml ? `<form action="${first?.name}">` : `<Form action="${first?.name}">`
  const original = isHtml ? '<standin-original>' : '<Original />'
  const does = first?.description ? ` (${first.description.replace(/\.$/, '')})` : ''
  return `offers none of the actions of ${lost.join(' or ')}, so visitors could not use them there. Put the fields in ${form}${does}, or include ${original}.`
}
