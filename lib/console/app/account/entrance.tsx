import type { ReactNode } from 'react'
import { TextField } from '../ui/fields.js'
import { Title } from '../ui/page.js'

interface EntranceProps {
  title: string
  lead?: string
  footer?: ReactNode
  children: ReactNode
}

/** The frame of the screens that need no session. */
export function Entrance({ title, lead, footer, children }: EntranceProps): ReactNode {
  return (
    <main className="entrance">
      <p className="brand">Standin</p>
      <div className="card stack">
        <div className="stack tight">
          <Title>{title}</Title>
          {lead && <p className="muted">{lead}</p>}
        </div>
        {children}
      </div>
      {footer && <div className="stack tight muted small">{footer}</div>}
    </main>
  )
}

export function NewPasswordField({ label = 'New password', hint = 'At least 10 characters.' }): ReactNode {
  return (
    <TextField
      label={label}
      hint={hint}
      name="password"
      type="password"
      autoComplete="new-password"
      minLength={10}
      required
    />
  )
}
