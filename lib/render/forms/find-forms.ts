import { HOST_ACTION_FIELD } from '../../protocol/call.js'
import type { RenderedNode } from '../types.js'
import { type Tag, visitTags } from './tags.js'

export interface Field {
  tag: Tag
  name: string
  /** The type of an input, or `select` or `textarea`. */
  kind: string
  /** The `<label>` that holds the field. */
  label: Tag | undefined
  options: Tag[]
}

export interface Form {
  tag: Tag
  hostAction: string | undefined
  /** The fields that have a name. */
  fields: Field[]
  /** Every `<button>` and `<input>`, since these may have a method of their own. */
  buttons: Tag[]
  isInIsland: boolean
}

/**
 * Finds the forms in validated output. `write` returns a copy of that output with the changes made to their tags since.
 */
export function findForms(nodes: RenderedNode[]): { forms: Form[]; write(): RenderedNode[] } {
  const forms: Form[] = []
  let form: Form | undefined
  let label: Tag | undefined
  let options: Tag[] = []
  let isInIsland = false

  function addField(to: Form, tag: Tag): void {
    if (tag.name === 'button' || tag.name === 'input') to.buttons.push(tag)
    if (tag.name === 'button') return
    const name = tag.get('name')
    const kind = tag.name === 'input' ? (tag.get('type')?.toLowerCase() ?? 'text') : tag.name
    options = []
    if (name === HOST_ACTION_FIELD) to.hostAction ??= tag.get('value')
    else if (name) to.fields.push({ tag, name, kind, label, options })
  }

  const write = visitTags(nodes, {
    inForm: () => form !== undefined,
    island(isInside) {
      isInIsland = isInside
    },
    open(tag) {
      if (tag.name === 'form') {
        form = { tag, hostAction: undefined, fields: [], buttons: [], isInIsland }
        forms.push(form)
      } else if (!form) return
      else if (tag.name === 'label') label = tag
      else if (tag.name === 'option') options.push(tag)
      else addField(form, tag)
    },
    close(name) {
      if (name === 'form') form = undefined
      if (name === 'label') label = undefined
    },
  })
  return { forms, write }
}
