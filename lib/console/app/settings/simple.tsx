/** The controls that are one or two of the browser's own. */
import type { ReactNode } from 'react'
import type { Json, JsonSchema } from '../../../common/json.js'
import { asSchema } from '../../../protocol/settings.js'
import { CheckField, type Option, SelectField, TextArea, TextField } from '../ui/fields.js'
import { plainText } from '../ui/format.js'
import { type ControlProps, type FieldProps, numeric, textOf, useDraft, withFault } from './control.js'
import { drawable, optionsOf } from './kinds.js'

const NOT_JSON = 'Write this as JSON, such as ["one", "two"] or { "name": "value" }.'
const MOST_SLIDER_STEPS = 10_000

/** Undefined when the text is not JSON. Empty text is no value. */
function parseJson(text: string): { value: Json | undefined } | undefined {
  try {
    return { value: text.trim() ? JSON.parse(text) : undefined }
  } catch {
    return undefined
  }
}

function useJsonText({ value, onChange }: Pick<FieldProps, 'value' | 'onChange'>, text: string) {
  const [draft, keep] = useDraft(value)
  return {
    value: draft ?? text,
    ref: withFault(parseJson(draft ?? '') ? '' : NOT_JSON),
    onChange({ target }: { target: { value: string } }): void {
      const parsed = parseJson(target.value)
      keep(target.value, parsed ? parsed.value : value)
      if (parsed) onChange(parsed.value)
    },
  }
}

/** The last resort, for a schema that allows values of several shapes. */
export function JsonControl({ label, hint, shown, required, ...setting }: ControlProps): ReactNode {
  return (
    <TextArea
      {...{ label, required }}
      {...useJsonText(setting, JSON.stringify(shown, null, 2) ?? '')}
      hint={`${hint} Written as JSON.`.trim()}
      className="input mono"
      spellCheck={false}
    />
  )
}

export function SecretField({ label, schema, isKept, value, onChange }: FieldProps & { isKept: boolean }): ReactNode {
  const json = useJsonText({ value, onChange }, JSON.stringify(value) ?? '')
  const text: Omit<typeof json, 'ref'> = {
    value: textOf(value),
    onChange: ({ target }) => onChange(target.value || undefined),
  }
  const state = isKept ? 'A value is saved. Leave this empty to keep it.' : 'Once saved, it is never shown again.'
  return (
    <TextField
      label={label}
      hint={`${textOf(schema.description)} ${state}`.trim()}
      type="password"
      autoComplete="new-password"
      required={schema.default === undefined && !isKept}
      {...((drawable(schema).type ?? 'string') === 'string' ? text : json)}
    />
  )
}

export function SelectControl({ label, hint, schema, shown, required, onChange }: ControlProps): ReactNode {
  const chosen = JSON.stringify(shown)
  const options = (optionsOf(schema) ?? []).map(([value, text]): Option => [JSON.stringify(value), text])
  const isListed = options.some(([json]) => json === chosen)
  const isOptional = !required && schema.default === undefined
  return (
    <SelectField
      {...{ label, hint }}
      options={isListed && !isOptional ? options : [['', isOptional ? 'None' : 'Choose…'], ...options]}
      value={isListed ? chosen : ''}
      required={!isOptional}
      onChange={({ target }) => onChange(parseJson(target.value)?.value)}
    />
  )
}

/** Any number of the listed values. */
export function TicksControl({ label, hint, schema, shown, onChange }: ControlProps): ReactNode {
  const ticked = Array.isArray(shown) ? shown : []
  return (
    <fieldset className="stack tight">
      <legend>{label}</legend>
      {optionsOf(asSchema(schema.items))?.map(([value, text]) => {
        const others = ticked.filter((each) => JSON.stringify(each) !== JSON.stringify(value))
        return (
          <CheckField
            key={JSON.stringify(value)}
            label={text}
            checked={others.length < ticked.length}
            onChange={({ target }) => onChange(target.checked ? [...others, value] : others)}
          />
        )
      })}
      {hint && <p className="muted small">{hint}</p>}
    </fieldset>
  )
}

export function BooleanControl({ label, hint, shown, onChange }: ControlProps): ReactNode {
  return (
    <CheckField {...{ label, hint }} checked={shown === true} onChange={({ target }) => onChange(target.checked)} />
  )
}

/** The browser counts steps from the minimum, and JSON Schema from zero. */
function rangeOf(schema: JsonSchema): { min?: number; max?: number; step?: number } {
  const step = numeric(schema.multipleOf) ?? (schema.type === 'integer' ? 1 : undefined)
  const least = numeric(schema.minimum)
  const min = step && least ? Number((Math.ceil(least / step - 1e-9) * step).toPrecision(12)) : least
  return { min, max: numeric(schema.maximum), step }
}

/** A number with both bounds also gets a slider. */
export function NumberControl({ label, hint, schema, value, shown, required, onChange }: ControlProps): ReactNode {
  const [draft, keep] = useDraft(value)
  const { min, max, step } = rangeOf(schema)
  const span = (max ?? Infinity) - (min ?? -Infinity)
  const sliderStep = step ?? 10 ** Math.floor(Math.log10(span / 100))
  const box = (
    <TextField
      {...{ label, hint, min, max, required }}
      type="number"
      step={step ?? 'any'}
      value={draft ?? numeric(shown) ?? ''}
      placeholder={plainText(schema.default ?? '')}
      onChange={({ target }) => {
        const number = target.value ? target.valueAsNumber : undefined
        keep(target.value, number)
        onChange(number)
      }}
    />
  )
  if (!(span / sliderStep <= MOST_SLIDER_STEPS)) return box
  return (
    <div className="with-slider">
      {box}
      <input
        type="range"
        aria-label={`${label}, as a slider`}
        {...{ min, max }}
        step={sliderStep}
        value={numeric(shown) ?? min}
        onChange={({ target }) => onChange(target.valueAsNumber)}
      />
    </div>
  )
}
