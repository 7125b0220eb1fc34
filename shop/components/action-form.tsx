'use client'

import { type ComponentProps, type ReactNode, useActionState } from 'react'
import type { FormState } from '../actions'
import { Button } from './button'

interface Props {
  action(state: FormState, form: FormData): Promise<FormState>
  fields: (ComponentProps<'input'> & { name: string; label: string })[]
  submit: string
}

export function ActionForm({ action, fields, submit }: Props): ReactNode {
  const [state, formAction] = useActionState(action, null)
  return (
    <form action={formAction} className="fields">
      {state && <p role="alert">{state.error}</p>}
      {fields.map(({ label, ...input }) => (
        <label key={input.name}>
          {label}
          <input required {...input} defaultValue={state?.values[input.name] ?? input.defaultValue} />
        </label>
      ))}
      <Button label={submit} />
    </form>
  )
}
