import { holdsPassword, safeMethod, sendsIntoUrl } from '../../protocol/passwords.js'
import type { Form } from './find-forms.js'

/** Changes the method of a form, and of its buttons, that would put a password into a URL. Tells whether it did. */
export function protectPasswords({ tag, fields, buttons, isInIsland }: Form): boolean {
  if (!fields.some((field) => holdsPassword((name) => field.tag.get(name)))) return false
  const overriding = buttons.filter(
    (button) => button.get('formmethod') !== undefined && sendsIntoUrl(button.get('formmethod')),
  )
  for (const button of overriding) button.set('formmethod', 'post')
  if (!sendsIntoUrl(tag.get('method'))) return overriding.length > 0
  tag.set('method', isInIsland ? safeMethod(tag.get('action')) : 'post')
  return true
}
