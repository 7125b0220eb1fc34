import { holdsPassword, safeMethod, sendsIntoUrl } from '../../protocol/passwords.js'

/** A field named like a member of its form hides that member, so these are taken from the prototype. */
function protect(form: HTMLFormElement, submitter?: HTMLElement | null): void {
  const { getAttribute, setAttribute } = Element.prototype
  const fields = [...document.querySelectorAll('input')].filter((field) => field.form === form)
  if (!fields.some((field) => holdsPassword((name) => field.getAttribute(name)))) return
  if (submitter?.hasAttribute('formmethod') && sendsIntoUrl(submitter.getAttribute('formmethod'))) {
    submitter.setAttribute('formmethod', 'post')
  }
  if (sendsIntoUrl(getAttribute.call(form, 'method'))) {
    setAttribute.call(form, 'method', safeMethod(getAttribute.call(form, 'action')))
  }
}

function onEvent({ target, submitter }: Event & { submitter?: HTMLElement | null }): void {
  const form = target instanceof HTMLInputElement ? target.form : target
  if (form instanceof HTMLFormElement) protect(form, submitter)
}

/**
 * Protects the forms that are made in the browser. `form.submit()` fires no event, so a form is also protected as soon
 * as it is focused or typed into.
 */
export function keepPasswordsOutOfUrls(): void {
  for (const type of ['focusin', 'input', 'submit']) addEventListener(type, onEvent, true)
}
