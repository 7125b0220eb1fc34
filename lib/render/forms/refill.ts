/** Writes a refused submission into its form, for a browser without JavaScript. The guest has no part in this. */
import { ERROR_MARK, ERROR_STYLE, KEPT_MARK, type Reasons } from '../../protocol/forms.js'
import type { Field, Form } from './find-forms.js'
import { keptFields, readOutline, soundsSecret } from './outline.js'
import type { Added, Tag } from './tags.js'

export interface Submission extends Reasons {
  hostAction?: string
  /** The form's outline, as it was posted. A client that is not a browser sends none. */
  outline?: string
  typed: [name: string, value: string][]
}

type Values = Map<string, string[]>

const flag = (isSet: boolean): string | undefined => (isSet ? '' : undefined)

function valuesOf({ typed }: Submission): Values {
  const values: Values = new Map()
  for (const [name, value] of typed) {
    if (!values.has(name)) values.set(name, [])
    values.get(name)?.push(value)
  }
  return values
}

/** The form that has most of the posted names and hidden values. */
function likeliest(forms: Form[], values: Values): Form | undefined {
  const fits = ({ name, kind, tag }: Field): boolean =>
    kind === 'hidden' ? values.get(name)?.[0] === tag.get('value') : values.has(name)
  const scored = forms.map((form) => ({ form, score: form.fields.filter(fits).length }))
  return scored.sort((one, other) => other.score - one.score)[0]?.form
}

function optionValue(option: Tag): string {
  return option.get('value') ?? option.text.replace(/[ \t\n\f\r]+/g, ' ').trim()
}

function fillText({ tag, kind }: Field, value: string): void {
  if (kind === 'textarea') {
    // React keeps a line break at the start of a <textarea> only when it is written as \n.
    tag.text = value.replaceAll('\r\n', '\n')
    return
  }
  tag.set('value', value)
  tag.set(KEPT_MARK, '')
  // A style attribute could read the typed value with attr(), which a backslash can disguise. Style sheets are guarded
  // in css/kept-values.ts.
  if (/attr|\\/i.test(tag.get('style') ?? '')) tag.set('style', undefined)
}

function fill(fields: Field[], values: Values): void {
  const chosen = new Map([...values].map(([name, list]) => [name, new Set(list)]))
  for (const field of fields) {
    const { tag, name, kind, options } = field
    const isChosen = (value: string): boolean => chosen.get(name)?.has(value) ?? false
    if (tag.get('disabled') !== undefined) continue
    if (kind === 'checkbox' || kind === 'radio') tag.set('checked', flag(isChosen(tag.get('value') ?? 'on')))
    else if (kind === 'select')
      for (const option of options) option.set('selected', flag(isChosen(optionValue(option))))
    else {
      // Each value is written once, so the page grows by no more than was posted.
      const value = values.get(name)?.shift()
      if (value !== undefined) fillText(field, value)
    }
  }
}

/** A message follows its field, or the label around that. One without a field comes first in the form. */
function showErrors(form: Form, { error, fieldErrors }: Reasons, mayStyle: boolean): void {
  for (const [index, [name, text]] of Object.entries(fieldErrors).entries()) {
    const fields = form.fields.filter((field) => field.name === name && field.kind !== 'hidden')
    // The plugin shows this message itself.
    if (fields.some(({ tag }) => tag.get('aria-invalid') === 'true')) continue
    const id = `standin-error-${index}`
    const props = { id, [ERROR_MARK]: '', ...(!error && { role: 'alert' }) }
    const message: Added = { tag: 'span', props, text, style: mayStyle ? ERROR_STYLE : undefined }
    for (const { tag } of fields) {
      tag.set('aria-invalid', 'true')
      tag.set('aria-describedby', [tag.get('aria-describedby'), id].join(' ').trim())
    }
    const last = fields.at(-1)
    const place = last ? (last.label ?? last.tag).after : form.tag.first
    place.push(message)
  }
}

/** Fills the submitted form in again and shows its errors. `forms` are those that post to their own page. */
export function refill(forms: Form[], submission: Submission, mayStyle: boolean): void {
  const { hostAction } = submission
  const candidates = forms.filter((form) => form.hostAction === hostAction)
  const values = valuesOf(submission)
  const outline = submission.outline === undefined ? undefined : readOutline(submission.outline)
  if (hostAction !== undefined) for (const name of values.keys()) if (soundsSecret(name)) values.delete(name)
  const form = outline ? (candidates[outline.index] ?? candidates[0]) : likeliest(candidates, values)
  if (!form) return
  const fields = keptFields(form).filter(({ name, kind }) => !outline || outline.kinds[name] === kind)
  fill(fields, values)
  showErrors(form, submission, mayStyle)
}
