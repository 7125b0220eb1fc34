import { isObject } from '../../common/json.js'
import type { Reasons } from '../../protocol/forms.js'

/** A plugin's action may return anything, and each message becomes an element of the page. */
const MOST_FIELD_ERRORS = 100

/** An action refuses a form by returning `error`, or a message in `fieldErrors`. Undefined for any other value. */
export function reasonsIn(value: unknown): Reasons | undefined {
  if (!isObject(value)) return undefined
  const given = isObject(value.fieldErrors) ? Object.entries(value.fieldErrors).slice(0, MOST_FIELD_ERRORS) : []
  const messages = given.flatMap(([name, texts]) => {
    const message = [texts].flat().filter((text) => typeof text === 'string')
    return message.join('') ? [[name, message.join(' ')]] : []
  })
  if (!value.error && messages.length === 0) return undefined
  return { error: typeof value.error === 'string' ? value.error : undefined, fieldErrors: Object.fromEntries(messages) }
}
