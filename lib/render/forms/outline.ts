/**
 * A plugin renders a refused form anew, and could then give a password's name to a field that shows its value. So a
 * form of a host action carries an outline of itself as the visitor saw it, and only what that lists is filled in.
 */
import { isObject } from '../../common/json.js'
import { NEVER_KEPT } from '../../protocol/forms.js'
import type { Field, Form } from './find-forms.js'

export interface Outline {
  /** The form's position among the page's forms of the same host action. */
  index: number
  /** The kind of each field that may be filled in, by its name. */
  kinds: Record<string, unknown>
}

const SECRET_PURPOSE = /password|one-time-code|cc-(number|csc)/i
const SECRET_WORD = /passw|passphrase|passcode|\b(pass|pwd?|pin|otp|secret|cv[cv]|card ?number)\b/

/** Whether a name says that its field is secret, whatever type the plugin gives it. */
export function soundsSecret(name: string): boolean {
  const words = name.replace(/([a-z])(?=[A-Z])/g, '$1 ').replace(/[^a-z]+/gi, ' ')
  return SECRET_WORD.test(words.toLowerCase())
}

const isSecret = ({ kind, tag }: Field): boolean =>
  kind === 'password' || SECRET_PURPOSE.test(tag.get('autocomplete') ?? '')

/**
 * The fields whose values may be filled in again after a refusal. Secret fields are left out, and so is any field that
 * shares a name with one.
 */
export function keptFields({ fields }: Form): Field[] {
  const secret = new Set(fields.filter(isSecret).map(({ name }) => name))
  return fields.filter(({ name, kind }) => !secret.has(name) && !NEVER_KEPT.includes(kind))
}

export function writeOutline(form: Form, index: number): string {
  const kinds = Object.fromEntries(keptFields(form).map(({ name, kind }) => [name, kind]))
  return JSON.stringify({ index, kinds } satisfies Outline)
}

/** Parses a posted outline. One that cannot be parsed lists no field, so nothing is filled in. */
export function readOutline(text: string): Outline {
  try {
    const { index, kinds } = JSON.parse(text)
    if (Number.isInteger(index) && isObject(kinds)) return { index, kinds }
  } catch {}
  return { index: 0, kinds: {} }
}
