/**
 * Most of a plugin's markup is a string of HTML, which React replaces whole when any of it changes. This carries what
 * was typed, and the focus, over to the new elements. It sets properties, which no CSS selector can read.
 */
import { HOST_ACTION_FIELD } from '../../protocol/call.js'
import { FORM_MARK, NEVER_KEPT } from '../../protocol/forms.js'
import { PLUGIN_FORMS } from './encode.js'

type Field = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement

const pluginForms = (): HTMLFormElement[] => [...document.querySelectorAll<HTMLFormElement>(PLUGIN_FORMS)]

export const controlsOf = (form: HTMLFormElement): Field[] => [
  ...form.querySelectorAll<Field>('input, textarea, select, button'),
]

function controlKey({ type, name, value }: Field): string {
  return JSON.stringify([type, name, /^(checkbox|radio|submit)$/.test(type) && value])
}

/**
 * Identifies a form across renders. Forms in a list differ only in their hidden values. Standin's own hidden fields
 * change with each render, so of those only the host action's name counts.
 */
function formKey(form: HTMLFormElement, withHidden: boolean): string {
  const hidden = controlsOf(form).filter(
    ({ type, name }) => type === 'hidden' && (name === HOST_ACTION_FIELD || (withHidden && name[0] !== '$')),
  )
  return JSON.stringify([form.getAttribute(FORM_MARK), hidden.map(({ name, value }) => [name, value])])
}

/** For each old element, the new one with the same key. Those that share a key are paired in order. */
function pair<Item>(old: Item[], fresh: Item[], keyOf: (item: Item) => string): Map<Item, Item | undefined> {
  const byKey = new Map<string, Item[]>()
  for (const item of fresh) byKey.set(keyOf(item), [...(byKey.get(keyOf(item)) ?? []), item])
  return new Map(old.map((item) => [item, byKey.get(keyOf(item))?.shift()]))
}

function copyTyped(from: Field, to: Field): void {
  if (NEVER_KEPT.includes(from.type)) return
  if (from instanceof HTMLSelectElement) {
    const chosen = [...from.selectedOptions].map(({ value }) => value)
    for (const option of (to as HTMLSelectElement).options) option.selected = chosen.includes(option.value)
  } else if (from.type === 'checkbox' || from.type === 'radio') {
    const { checked, defaultChecked } = from as HTMLInputElement
    if (checked !== defaultChecked) Object.assign(to, { checked })
  } else if (from.value !== from.defaultValue) to.value = from.value
}

function copyFocus(from: Field, to: Field, keepsText: boolean): void {
  to.focus({ preventScroll: true })
  const { selectionStart, selectionEnd } = from as HTMLInputElement
  if (keepsText && typeof selectionStart === 'number')
    (to as HTMLInputElement).setSelectionRange(selectionStart, selectionEnd)
}

/**
 * Empties the field through the prototype's setter and with an event, so that the state of a field that React controls
 * is emptied too.
 */
function emptyPassword(field: Field): void {
  Reflect.set(HTMLInputElement.prototype, 'value', '', field)
  field.dispatchEvent(new Event('input', { bubbles: true }))
}

/**
 * Call this just before the page is rendered again, and call the returned function just after. That function returns
 * the form which has replaced the submitted one. Unless the submission was refused, that form is reset.
 */
export function carryOver(submitted: HTMLFormElement, refused: boolean): () => HTMLFormElement | undefined {
  for (const field of controlsOf(submitted)) if (field.type === 'password') emptyPassword(field)
  const focused = document.activeElement
  const before = new Map(pluginForms().map((form) => [form, controlsOf(form)]))
  const keys = new Map([...before.keys()].map((form) => [form, formKey(form, true)]))
  const looseKey = formKey(submitted, false)

  return () => {
    const now = pluginForms()
    const gone = [...before.keys()].filter((form) => !now.includes(form))
    const added = now.filter((form) => !before.has(form))
    const successors = pair(gone, added, (form) => keys.get(form) ?? formKey(form, true))
    if (refused && gone.includes(submitted) && !successors.get(submitted)) {
      const taken = new Set(successors.values())
      successors.set(
        submitted,
        added.find((form) => !taken.has(form) && formKey(form, false) === looseKey),
      )
    }
    if (!refused && now.includes(submitted)) HTMLFormElement.prototype.reset.call(submitted)

    for (const [old, controls] of before) {
      const form = gone.includes(old) ? successors.get(old) : old
      if (!form) continue
      const keepsText = refused || old !== submitted
      const replaced = controls.filter(({ isConnected }) => !isConnected)
      const fresh = controlsOf(form).filter((control) => !controls.includes(control))
      for (const [from, to] of pair(replaced, fresh, controlKey)) {
        if (to && keepsText) copyTyped(from, to)
        if (to && from === focused) copyFocus(from, to, keepsText)
      }
    }
    return gone.includes(submitted) ? successors.get(submitted) : submitted
  }
}
