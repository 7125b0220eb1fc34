/** Small pieces that several controls use. */
import { Children, type ComponentProps, type ReactNode, useId } from 'react'
import { flushSync } from 'react-dom'
import { Icon, type IconName } from '../ui/icon.js'

export function focusField(within: Element | null | undefined): void {
  within?.querySelector<HTMLElement>('input, select, textarea, [contenteditable]')?.focus()
}

/** A button that shows only an icon. Its children are its name. */
export function IconButton({
  icon,
  className = '',
  children,
  ...rest
}: ComponentProps<'button'> & { icon: IconName }): ReactNode {
  return (
    <button type="button" className={`icon-button ${className}`} title={Children.toArray(children).join('')} {...rest}>
      <Icon name={icon} />
      <span className="unseen">{children}</span>
    </button>
  )
}

interface FoldProps {
  title: string
  detail?: string
  isOpen: boolean
  onToggle(isOpen: boolean): void
  actions?: ReactNode
  /** Makes the heading something to drag by. */
  onDragStart?: ComponentProps<'div'>['onDragStart']
  children: ReactNode
}

/** Fields under a heading that folds them away. They stay in the form, and unfold when one of them is invalid. */
export function Fold({ title, detail, isOpen, onToggle, actions, onDragStart, children }: FoldProps): ReactNode {
  const id = useId()
  return (
    <fieldset
      className="fold"
      aria-labelledby={`${id}-title`}
      onInvalidCapture={() => isOpen || flushSync(() => onToggle(true))}
    >
      {/* biome-ignore lint/a11y/noStaticElementInteractions: the buttons beside the title do what dragging does */}
      <div className="fold-head" draggable={!!onDragStart} onDragStart={onDragStart}>
        <button
          type="button"
          className="fold-toggle"
          aria-expanded={isOpen}
          aria-controls={id}
          onClick={() => onToggle(!isOpen)}
        >
          <Icon name="back" />
          <strong id={`${id}-title`}>{title}</strong> {detail && <span className="muted">{detail}</span>}
        </button>
        {actions}
      </div>
      <div id={id} className="fold-body stack" hidden={!isOpen}>
        {children}
      </div>
    </fieldset>
  )
}
