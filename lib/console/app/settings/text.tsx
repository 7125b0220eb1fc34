import { type ReactNode, useId, useState } from 'react'
import { isLink, LINK_ADVICE } from '../../../protocol/rich-text.js'
import { useApi } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { TextArea, TextField } from '../ui/fields.js'
import type { ControlProps } from './control.js'
import { numeric, useDraft, withFault } from './control.js'
import { completeLink } from './links.js'
import { RichTextField } from './rich-text.js'
import { type OneText, Translated } from './translations.js'

const INPUT_TYPES = new Map([
  ['email', 'email'],
  ['uri', 'url'],
  ['date', 'date'],
])
const LONG_TEXT = 80

function PlainField({ label, hint, schema, text, required, onChange, ...input }: OneText): ReactNode {
  // The control is chosen by the first value, so that it does not change under the admin's hands.
  const [isLong] = useState(schema.format === 'textarea' || text.length > LONG_TEXT || text.includes('\n'))
  // `maxLength` would cut pasted text off without a word.
  const longest = numeric(schema.maxLength) ?? Infinity
  const props = {
    ...{ label, hint, required, ...input },
    value: text,
    minLength: numeric(schema.minLength),
    ref: withFault([...text].length > longest ? `Use at most ${longest} characters.` : ''),
    onChange: ({ target }: { target: { value: string } }) => onChange(target.value),
  }
  return isLong ? <TextArea {...props} /> : <TextField {...props} type={INPUT_TYPES.get(String(schema.format))} />
}

/** Suggests the site's own pages. */
function LinkField({ label, hint, text, required, placeholder, onChange }: OneText): ReactNode {
  const { tenant } = useTenant()
  const points = useApi('GET /tenants/{tenant}/site', { tenant }, { once: true }).data?.points ?? []
  const listId = useId()
  const [draft, keep] = useDraft(text)
  const fits = (typed: string): boolean => !typed || isLink(completeLink(typed))
  const fault = fits(draft ?? '') ? '' : LINK_ADVICE
  return (
    <>
      <TextField
        {...{ label, required }}
        hint={fault || hint}
        ref={withFault(fault)}
        list={listId}
        inputMode="url"
        spellCheck={false}
        placeholder={placeholder ?? 'A page, or a web address'}
        value={draft ?? text}
        onChange={({ target: { value: typed } }) => {
          keep(typed, fits(typed) ? completeLink(typed) : text)
          if (fits(typed)) onChange(completeLink(typed))
        }}
        onBlur={() => fault || keep(text, text)}
      />
      <datalist id={listId}>
        {points
          .filter(({ route }) => route && !route.includes('['))
          .map(({ id, samplePath, description }) => (
            <option key={id} value={samplePath} label={description} />
          ))}
      </datalist>
    </>
  )
}

export function TextControl(props: ControlProps): ReactNode {
  const { format } = props.schema
  return (
    <Translated {...props} Text={format === 'rich-text' ? RichTextField : format === 'link' ? LinkField : PlainField} />
  )
}
