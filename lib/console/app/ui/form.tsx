import { type ReactNode, type SubmitEvent, type SyntheticEvent, useState } from 'react'
import { Button } from './button.js'
import { ErrorNotice } from './feedback.js'
import { noteClick } from './repeat-click.js'
import { toast } from './toast.js'

/** The form's text fields, by name. */
export type Values = (name: string) => string

export interface FormProps {
  /** The words on the button. */
  submit: string
  danger?: boolean
  /** What is said when all went well. */
  done?: string
  onSubmit(value: Values, form: HTMLFormElement): Promise<unknown>
  /** More buttons. */
  actions?: ReactNode
  children?: ReactNode
}

export function focusFirstInvalid({ currentTarget }: SyntheticEvent<HTMLFormElement>): void {
  currentTarget.querySelector<HTMLElement>(':is(input, select, textarea):invalid')?.focus()
}

function reveal(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: 'center' })
}

/**
 * A form that ignores a submission while one is under way. When it is refused, it shows why and keeps what was typed.
 */
export function Form({ submit, danger, done, onSubmit, actions, children }: FormProps): ReactNode {
  const [state, setState] = useState<{ busy?: boolean; error?: unknown }>({})
  async function send(event: SubmitEvent<HTMLFormElement>): Promise<void> {
    event.preventDefault()
    // React passes the event from a dialog's form on to a form that the dialog was opened from.
    event.stopPropagation()
    if (state.busy) return
    const fields = new FormData(event.currentTarget)
    setState({ busy: true })
    try {
      await onSubmit((name) => String(fields.get(name) ?? ''), event.currentTarget)
      setState({})
      if (done) toast(done)
    } catch (error) {
      setState({ error })
    }
  }
  return (
    <form className="stack" onSubmit={send} onInvalid={focusFirstInvalid}>
      {children}
      {state.error !== undefined && (
        <div ref={reveal}>
          <ErrorNotice error={state.error} />
        </div>
      )}
      <div className="row form-actions">
        <Button type="submit" variant={danger ? 'danger' : 'primary'} busy={state.busy} onClick={noteClick}>
          {submit}
        </Button>
        {actions}
      </div>
    </form>
  )
}
