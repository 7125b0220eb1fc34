/** Which submissions go without a page load, and the body that the browser itself would have sent. */
import { FORM_MARK, TICKET_FIELD, TICKET_MARK } from '../../protocol/forms.js'
import { REPEAT_MARK } from '../../protocol/scripts.js'

export const PLUGIN_FORMS = `form[${FORM_MARK}], standin-island form:not(standin-outlet form)`

/** About what the boundary and the headers of one part take. */
const PART_BYTES = 512

/** A field named `action` or `method` hides that property of its form, so these are read as attributes. */
function settingOf(form: HTMLFormElement, submitter: HTMLElement | null, name: string): string {
  return submitter?.getAttribute(`form${name}`) ?? form.getAttribute(name) ?? ''
}

export function postsToThisPage(form: HTMLFormElement, submitter: HTMLElement | null): boolean {
  if (
    !Element.prototype.matches.call(form, PLUGIN_FORMS) ||
    settingOf(form, submitter, 'method').toLowerCase() !== 'post'
  )
    return false
  // A plugin's plain <script> has attached itself to the markup that the answer would replace, so the page has to load
  // anew.
  if (!form.parentElement?.closest('standin-island') && document.querySelector(`script[${REPEAT_MARK}]`)) return false
  const { origin, pathname, search } = new URL(settingOf(form, submitter, 'action'), location.href)
  const isHere = origin === location.origin && pathname === location.pathname && search === location.search
  return isHere && /^(_self)?$/i.test(settingOf(form, submitter, 'target'))
}

export function encode(form: HTMLFormElement, submitter: HTMLElement | null): { body: BodyInit; bytes: number } {
  const fields = new FormData(form, submitter)
  // A form that an island has made in the browser has no ticket of its own.
  const ticket = form.parentElement?.closest('standin-island')?.getAttribute(TICKET_MARK)
  if (ticket) fields.set(TICKET_FIELD, ticket)
  if (settingOf(form, submitter, 'enctype').toLowerCase() === 'multipart/form-data') {
    const bytes = [...fields].reduce((sum, field) => sum + new Blob(field).size + PART_BYTES, 0)
    return { body: fields, bytes }
  }
  const textOf = (value: string | File): string =>
    typeof value === 'string' ? value.replace(/\r?\n|\r/g, '\r\n') : value.name
  const body = new URLSearchParams([...fields].map((field) => field.map(textOf)))
  return { body, bytes: String(body).length }
}
