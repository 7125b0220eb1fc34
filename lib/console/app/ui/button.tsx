import { type ComponentProps, type MouseEvent, type ReactNode, useState } from 'react'
import { Link } from 'wouter'
import { messageOf } from '../../../common/errors.js'
import { withLocalTimes } from './format.js'
import { Icon, type IconName } from './icon.js'
import { isRepeatedClick, noteClick } from './repeat-click.js'
import { toast } from './toast.js'

export interface ButtonLook {
  variant?: 'plain' | 'primary' | 'danger' | 'quiet'
  icon?: IconName
}

type ButtonProps = ButtonLook & ComponentProps<'button'> & { busy?: boolean }

/** A busy button is not `disabled`, which would take the keyboard's focus from it. */
export function Button({ variant = 'plain', icon, busy, children, ...rest }: ButtonProps): ReactNode {
  return (
    <button type="button" className={`button ${variant}`} aria-busy={busy} aria-disabled={busy} {...rest}>
      {icon && <Icon name={icon} />}
      {children}
    </button>
  )
}

/** Runs `action` at a click, only once at a double click, and reports the outcome. */
export function ActionButton({
  action,
  done,
  ...rest
}: ButtonProps & { action(): Promise<unknown>; done?: string }): ReactNode {
  const [busy, setBusy] = useState(false)
  async function run(click: MouseEvent): Promise<void> {
    if (busy || isRepeatedClick(click)) return
    const end = noteClick(click)
    setBusy(true)
    try {
      await action()
      if (done) toast(done)
    } catch (error) {
      toast(withLocalTimes(messageOf(error)), 'bad')
    }
    end()
    setBusy(false)
  }
  return <Button busy={busy} onClick={run} {...rest} />
}

type LinkProps = ButtonLook & { href: string; children: ReactNode; 'aria-label'?: string }

/** Leads to another screen. */
export function LinkButton({ variant = 'plain', icon, children, ...rest }: LinkProps): ReactNode {
  return (
    <Link className={`button ${variant}`} {...rest}>
      {icon && <Icon name={icon} />}
      {children}
    </Link>
  )
}

/** Leads to a tenant's site, in a new tab. */
export function SiteButton({ variant = 'plain', children, ...rest }: LinkProps): ReactNode {
  return (
    <a className={`button ${variant}`} target="_blank" rel="noreferrer" {...rest}>
      {children}
      <Icon name="external" />
    </a>
  )
}

export function DownloadButton({ variant = 'plain', children, ...rest }: LinkProps): ReactNode {
  return (
    <a className={`button ${variant}`} download {...rest}>
      <Icon name="download" />
      {children}
    </a>
  )
}
