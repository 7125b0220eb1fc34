import { type ComponentProps, type ReactNode, type SyntheticEvent, useId, useState } from 'react'

interface Labelled {
  label: string
  hint?: ReactNode
}

interface Wiring {
  id: string
  'aria-describedby': string | undefined
  'aria-invalid': true | undefined
  onInvalid(event: SyntheticEvent<Pick<HTMLInputElement, 'validity' | 'validationMessage'>>): void
  onInput(): void
}

/** Ties a control to its label and its hint, and shows below it what the browser's validation finds. */
function Field({
  label,
  hint,
  check,
  children,
}: Labelled & { check?: boolean; children(wiring: Wiring): ReactNode }): ReactNode {
  const id = useId()
  const [error, setError] = useState('')
  const control = children({
    id,
    'aria-describedby': [hint && `${id}-hint`, error && `${id}-error`].filter(Boolean).join(' ') || undefined,
    'aria-invalid': error ? true : undefined,
    onInvalid(event) {
      event.preventDefault()
      const { validity, validationMessage } = event.currentTarget
      const missing = check ? 'Tick this to go on.' : 'This is needed.'
      setError(validity.valueMissing ? missing : validationMessage)
    },
    onInput: () => error && setError(''),
  })
  return (
    <div className={check ? 'check' : 'field'}>
      {check && control}
      <label htmlFor={id}>{label}</label>
      {!check && control}
      {hint && (
        <p id={`${id}-hint`} className="muted small">
          {hint}
        </p>
      )}
      {error && (
        <p id={`${id}-error`} className="field-error">
          {error}
        </p>
      )}
    </div>
  )
}

export function TextField({ label, hint, ...input }: Labelled & ComponentProps<'input'>): ReactNode {
  return <Field {...{ label, hint }}>{(wiring) => <input className="input" {...wiring} {...input} />}</Field>
}

export function TextArea({ label, hint, ...input }: Labelled & ComponentProps<'textarea'>): ReactNode {
  return (
    <Field {...{ label, hint }}>{(wiring) => <textarea className="input" rows={3} {...wiring} {...input} />}</Field>
  )
}

export type Option = [value: string | number, label: string]

export function SelectField({
  label,
  hint,
  options,
  ...input
}: Labelled & ComponentProps<'select'> & { options: Option[] }): ReactNode {
  return (
    <Field {...{ label, hint }}>
      {(wiring) => (
        <select className="input" {...wiring} {...input}>
          {options.map(([value, text]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Field>
  )
}

/** A checkbox, or with `type="radio"` one of several choices. */
export function CheckField({ label, hint, ...input }: Labelled & ComponentProps<'input'>): ReactNode {
  return (
    <Field check {...{ label, hint }}>
      {(wiring) => <input type="checkbox" {...wiring} {...input} />}
    </Field>
  )
}
