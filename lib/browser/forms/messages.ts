/** The messages at a form's fields. render/forms/refill.ts writes the same for a browser without JavaScript. */
import { ERROR_MARK, ERROR_STYLE, type Reasons } from '../../protocol/forms.js'
import { controlsOf } from './carry-over.js'

/** Selects the messages that React does not know of, and that `clearMessages` therefore has to remove. */
const ADDED = `[${ERROR_MARK}][id^=standin-message], standin-island [${ERROR_MARK}]`

let count = 0

function createMessage(text: string, isAnnounced: boolean): HTMLElement {
  const message = Object.assign(document.createElement('span'), { id: `standin-message-${++count}`, textContent: text })
  if (isAnnounced) message.setAttribute('role', 'alert')
  message.setAttribute(ERROR_MARK, '')
  Object.assign(message.style, ERROR_STYLE)
  return message
}

const describers = (field: Element): string[] => field.getAttribute('aria-describedby')?.split(' ') ?? []

export function clearMessages(form: HTMLFormElement): void {
  for (const message of form.querySelectorAll(ADDED)) {
    for (const field of form.querySelectorAll(`[aria-describedby~="${message.id}"]`)) {
      const others = describers(field).filter((id) => id !== message.id)
      field.removeAttribute('aria-invalid')
      if (others.length) field.setAttribute('aria-describedby', others.join(' '))
      else field.removeAttribute('aria-describedby')
    }
    message.remove()
  }
}

export function showAtTop(form: HTMLFormElement, text: string): void {
  form.insertBefore(createMessage(text, true), form.firstChild)
}

export function showFieldErrors(form: HTMLFormElement, { error, fieldErrors }: Reasons): void {
  for (const [name, text] of Object.entries(fieldErrors)) {
    const fields = controlsOf(form).filter((field) => name && field.name === name && field.type !== 'hidden')
    const last = fields.at(-1)
    if (!last) showAtTop(form, text)
    // With `aria-invalid`, the plugin says that it shows the message itself.
    if (!last || fields.some((field) => field.getAttribute('aria-invalid') === 'true')) continue
    const message = createMessage(text, !error)
    for (const field of fields) {
      field.setAttribute('aria-invalid', 'true')
      field.setAttribute('aria-describedby', [...describers(field), message.id].join(' '))
    }
    const anchor = last.closest('form label') ?? last
    anchor.after(message)
  }
}

/**
 * Takes the server's messages out of an island, where they would break hydration. The returned function puts them back.
 */
export function liftMessages(island: Element): () => void {
  const messages = [...island.querySelectorAll(`[${ERROR_MARK}]`)]
  const places = messages.map((message) => ({ message, previous: message.previousSibling, parent: message.parentNode }))
  for (const message of messages) message.remove()
  return () => {
    for (const { message, previous, parent } of places) {
      if (previous) previous.after(message)
      else parent?.insertBefore(message, parent.firstChild)
    }
  }
}
