import { type ReactNode, useId, useLayoutEffect, useRef, useState } from 'react'
import { createPortal } from 'react-dom'
import { Button, type ButtonLook } from './button.js'
import { Form, type FormProps, type Values } from './form.js'

/** Open for as long as it is rendered. The browser keeps the focus inside, and gives it back afterwards. */
export function Dialog({
  title,
  onClose,
  children,
}: {
  title: string
  onClose(): void
  children: ReactNode
}): ReactNode {
  const ref = useRef<HTMLDialogElement>(null)
  const titleId = useId()
  useLayoutEffect(() => {
    const dialog = ref.current
    dialog?.showModal()
    // Enter must not destroy anything by accident, so without a field the focus starts on the button that cancels.
    dialog?.querySelector<HTMLElement>('input, select, textarea, [data-cancel]')?.focus()
    return () => dialog?.close()
  }, [])
  return createPortal(
    <dialog ref={ref} className="dialog" aria-labelledby={titleId} onClose={onClose}>
      <div className="stack">
        <h2 id={titleId}>{title}</h2>
        {children}
      </div>
    </dialog>,
    document.body,
  )
}

interface DialogButtonProps extends ButtonLook, Omit<FormProps, 'actions' | 'onSubmit'> {
  label: string
  /** Names the button's subject, so that screen readers can tell it from the same button in other rows. */
  about?: string
  title: string
  onSubmit(value: Values, form: HTMLFormElement): Promise<unknown>
  /** Where the outcome must be seen, such as a new link: `onSubmit` resolves to it, and it replaces the form. */
  showsOutcome?: boolean
}

/** A button that asks first: for a confirmation, or for a few fields. */
export function DialogButton({
  label,
  about,
  variant,
  icon,
  title,
  onSubmit,
  showsOutcome,
  ...form
}: DialogButtonProps): ReactNode {
  const [open, setOpen] = useState<{ outcome?: ReactNode } | null>(null)
  const close = (): void => setOpen(null)
  async function submit(value: Values, element: HTMLFormElement): Promise<void> {
    const outcome = await onSubmit(value, element)
    setOpen(showsOutcome ? { outcome: outcome as ReactNode } : null)
  }
  const leave = (
    <Button data-cancel onClick={close}>
      {open?.outcome ? 'Done' : 'Cancel'}
    </Button>
  )
  return (
    <>
      <Button variant={variant} icon={icon} aria-label={about && `${label} ${about}`} onClick={() => setOpen({})}>
        {label}
      </Button>
      {open && (
        <Dialog title={title} onClose={close}>
          {open.outcome ? (
            <>
              {open.outcome}
              <div className="row form-actions">{leave}</div>
            </>
          ) : (
            <Form {...form} onSubmit={submit} actions={leave} />
          )}
        </Dialog>
      )}
    </>
  )
}
