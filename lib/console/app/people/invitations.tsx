import type { ReactNode } from 'react'
import type { Invitation } from '../../../api/schemas/people.js'
import { change } from '../data/api.js'
import { DialogButton } from '../ui/dialog.js'
import { Time } from '../ui/format.js'
import { Card } from '../ui/page.js'
import { PagedTable } from '../ui/paged.js'
import type { Column } from '../ui/table.js'
import { ROLE_NAMES } from './roles.js'

/** The open invitations to a tenant, or without one, to become a platform admin. */
export function Invitations({ tenant }: { tenant?: string }): ReactNode {
  const withdraw = (id: string): Promise<unknown> =>
    tenant
      ? change('DELETE /tenants/{tenant}/invitations/{id}', { tenant, id })
      : change('DELETE /users/invitations/{id}', { id })
  const columns: Column<Invitation>[] = [
    { label: 'Email', cell: ({ email }) => email },
    { label: 'Role', kind: 'short', cell: ({ role }) => (tenant ? ROLE_NAMES[role] : 'Platform admin') },
    { label: 'Expires', kind: 'short', cell: ({ expiresAt }) => <Time at={expiresAt} /> },
    {
      label: 'Actions',
      kind: 'actions',
      cell: ({ id, email }) => (
        <DialogButton
          label="Withdraw"
          about={`the invitation of ${email}`}
          variant="quiet"
          title="Withdraw this invitation?"
          submit="Withdraw invitation"
          danger
          done="The invitation is withdrawn."
          onSubmit={() => withdraw(id)}
        >
          <p>The link that was made for {email} stops working.</p>
        </DialogButton>
      ),
    },
  ]
  const empty = <p className="muted">Nobody is waiting to join.</p>
  const list = { label: 'Open invitations', columns, empty, rowKey: ({ id }: Invitation) => id }
  return (
    <Card title={list.label}>
      {tenant ? (
        <PagedTable {...list} route="GET /tenants/{tenant}/invitations" input={{ tenant }} />
      ) : (
        <PagedTable {...list} route="GET /users/invitations" input={{}} />
      )}
    </Card>
  )
}
