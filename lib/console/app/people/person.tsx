import type { ReactNode } from 'react'
import type { IssuedLink, Member } from '../../../api/schemas/people.js'
import { actorOf, tagOf } from '../../../common/actor.js'
import { useSession } from '../data/session.js'
import { CopyField } from '../ui/copy-field.js'
import { DialogButton } from '../ui/dialog.js'
import { Badge } from '../ui/feedback.js'
import { CheckField } from '../ui/fields.js'
import type { Values } from '../ui/form.js'
import { Time } from '../ui/format.js'
import { Detailed } from '../ui/table.js'

export function Person({ id, name, email, hosted }: Pick<Member, 'id' | 'name' | 'email' | 'hosted'>): ReactNode {
  const isSelf = useSession().user?.id === id
  return (
    <Detailed detail={name && name !== email ? actorOf({ id, email }) : tagOf({ id })}>
      <strong>{name || email}</strong> {isSelf && <Badge>You</Badge>} {hosted && <Badge>Host's sign-in</Badge>}
    </Detailed>
  )
}

/** Standin sends no email: the admin passes the link on. */
export function LinkToSend({ email, link }: { email: string; link: IssuedLink }): ReactNode {
  return (
    <>
      <p>
        Send this link to <strong>{email}</strong> yourself. It works once, expires <Time at={link.expiresAt} /> and is
        not shown again.
      </p>
      <CopyField label="Link" value={link.url} autoFocus />
    </>
  )
}

export function ResetButton({ email, issue }: { email: string; issue(): Promise<IssuedLink> }): ReactNode {
  return (
    <DialogButton
      label="Reset password"
      about={`of ${email}`}
      variant="quiet"
      title="Reset a password"
      submit="Create reset link"
      showsOutcome
      onSubmit={async () => <LinkToSend email={email} link={await issue()} />}
    >
      <p>You get a link with which {email} sets a new password.</p>
    </DialogButton>
  )
}

/** Lets a platform admin remove a tenant's last admin. */
export function ForceField(): ReactNode {
  return <CheckField label="Even if a tenant is left without an admin" name="force" />
}

export function forceOf(value: Values): { force?: 'true' } {
  return value('force') ? { force: 'true' } : {}
}
