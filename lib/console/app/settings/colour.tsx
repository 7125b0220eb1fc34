import type { ReactNode } from 'react'
import { COLOUR_ADVICE, isColour } from '../../../protocol/setting-formats.js'
import { TextField } from '../ui/fields.js'
import { type ControlProps, textOf, useDraft, withFault } from './control.js'

/** The browser's picker takes six digits and nothing else. A canvas converts the other ways to write a colour. */
function pickerValue(colour: string): string {
  const canvas = /^#[0-9a-f]{6}$/i.test(colour) ? undefined : document.createElement('canvas').getContext('2d')
  if (!canvas) return colour
  canvas.fillStyle = colour.replace(/^(#.{6})..$/, '$1') || 'white'
  return /^#.{6}$/.test(canvas.fillStyle) ? canvas.fillStyle : '#000000'
}

/** A picker, and a box for the code that a brand's guide gives. */
export function ColourControl({ label, hint, schema, value, shown, required, onChange }: ControlProps): ReactNode {
  const [draft, keep] = useDraft(value)
  const read = (text: string): string => text.trim().replace(/^(?=[0-9a-f]{6}$)/i, '#')
  const fits = (text: string): boolean => isColour(read(text)) || (!text && !schema.default)
  const fault = draft === undefined || fits(draft) ? '' : COLOUR_ADVICE
  return (
    <div className="with-swatch">
      <TextField
        {...{ label, required }}
        hint={fault || hint}
        ref={withFault(fault)}
        className="input mono"
        spellCheck={false}
        value={draft ?? textOf(shown)}
        onChange={({ target: { value: text } }) => {
          keep(text, fits(text) ? read(text) : value)
          if (fits(text)) onChange(read(text))
        }}
      />
      <input
        type="color"
        className="input"
        aria-label={`${label}, as a picker`}
        value={pickerValue(textOf(shown))}
        onChange={({ target }) => onChange(target.value)}
      />
    </div>
  )
}
