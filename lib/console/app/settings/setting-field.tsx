import { type ChangeEvent, type ReactNode, useState } from 'react'
import type { Json, JsonSchema } from '../../../common/json.js'
import { CheckField, type Option, SelectField, TextArea, TextField } from '../ui/fields.js'
import { plainText } from '../ui/format.js'
import { settingLabel } from './words.js'

const INPUT_TYPES = new Map([
  ['email', 'email'],
  ['uri', 'url'],
  ['date', 'date'],
])

const COLOUR = /^#[0-9a-f]{6}$/i
const LONG_TEXT = 80

interface SettingProps {
  name: string
  schema: JsonSchema
  /** Undefined when the admin has given none. */
  value: Json | undefined
  /** Whether the server holds a secret value. */
  isKept: boolean
  onChange(value: Json | undefined): void
}

type Typed = ChangeEvent<HTMLInputElement | HTMLTextAreaElement>

function numeric(keyword: Json | undefined): number | undefined {
  return typeof keyword === 'number' ? keyword : undefined
}

/** What a field holds as JSON. Where that is none, the browser holds the form back. */
function readJson({ target }: Typed): Json | undefined {
  target.setCustomValidity('')
  try {
    return target.value.trim() ? JSON.parse(target.value) : undefined
  } catch {
    target.setCustomValidity('Write this as JSON, such as ["one", "two"] or { "name": "value" }.')
    return undefined
  }
}

/** The control that suits a setting's schema. The browser checks what it can, and the server checks everything. */
export function SettingField({ name, schema, value, isKept, onChange }: SettingProps): ReactNode {
  const shown = value === undefined ? schema.default : value
  // The control is chosen by the first value, so that it does not change under the admin's hands.
  const [first] = useState(plainText(shown))
  const description = typeof schema.description === 'string' ? schema.description : ''
  const type = schema.type ?? typeof (schema.default ?? '')
  const field = { label: settingLabel(name, schema), hint: description }
  const required = schema.default === undefined
  const hintWith = (more: string): string => `${description} ${more}`.trim()

  if (schema.secret) {
    const hint = hintWith(
      isKept ? 'A value is saved. Leave this empty to keep it.' : 'Once saved, it is never shown again.',
    )
    const read = (event: Typed): Json | undefined =>
      type === 'string' ? event.target.value || undefined : readJson(event)
    return (
      <TextField
        {...field}
        hint={hint}
        type="password"
        autoComplete="new-password"
        defaultValue={plainText(value)}
        required={required && !isKept}
        onChange={(event) => onChange(read(event))}
      />
    )
  }
  if (Array.isArray(schema.enum)) {
    const chosen = JSON.stringify(shown)
    const options = schema.enum.map((choice): Option => [JSON.stringify(choice), plainText(choice)])
    const isListed = options.some(([json]) => json === chosen)
    return (
      <SelectField
        {...field}
        options={isListed ? options : [['', 'Choose…'], ...options]}
        value={isListed ? chosen : ''}
        required
        onChange={(event) => onChange(JSON.parse(event.target.value))}
      />
    )
  }
  if (type === 'boolean') {
    return <CheckField {...field} checked={shown === true} onChange={(event) => onChange(event.target.checked)} />
  }
  if (type === 'number' || type === 'integer') {
    const range = { min: numeric(schema.minimum), max: numeric(schema.maximum), step: type === 'integer' ? 1 : 'any' }
    return (
      <TextField
        {...field}
        {...range}
        type="number"
        defaultValue={numeric(shown)}
        placeholder={plainText(schema.default)}
        required={required}
        onChange={({ target }) => onChange(target.value ? target.valueAsNumber : undefined)}
      />
    )
  }
  if (type !== 'string') {
    return (
      <TextArea
        {...field}
        hint={hintWith('Written as JSON.')}
        className="input mono"
        spellCheck={false}
        defaultValue={JSON.stringify(shown, null, 2)}
        required={required}
        onChange={(event) => onChange(readJson(event))}
      />
    )
  }
  const text = {
    ...field,
    defaultValue: first,
    minLength: numeric(schema.minLength),
    required: required || Boolean(schema.minLength),
    onChange({ target }: Typed): void {
      // `maxLength` would cut pasted text off without a word.
      const longest = numeric(schema.maxLength) ?? Infinity
      target.setCustomValidity([...target.value].length > longest ? `Use at most ${longest} characters.` : '')
      onChange(target.value)
    },
  }
  if (first.length > LONG_TEXT || first.includes('\n')) return <TextArea {...text} />
  const isColour = COLOUR.test(first) && COLOUR.test(plainText(schema.default))
  return <TextField {...text} type={isColour ? 'color' : INPUT_TYPES.get(String(schema.format))} />
}
