import type { ReactNode } from 'react'
import type { Member } from '../../../api/schemas/people.js'
import type { Role } from '../../../auth/permissions.js'
import { api, change } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { DialogButton } from '../ui/dialog.js'
import { Empty } from '../ui/feedback.js'
import { TextField } from '../ui/fields.js'
import type { Values } from '../ui/form.js'
import { Time } from '../ui/format.js'
import { Card, Page } from '../ui/page.js'
import { PagedTable } from '../ui/paged.js'
import type { Column } from '../ui/table.js'
import { Invitations } from './invitations.js'
import { ForceField, forceOf, LinkToSend, Person, ResetButton } from './person.js'
import { ROLE_NAMES, RoleField } from './roles.js'

function Invite(): ReactNode {
  const { tenant, details } = useTenant()
  async function invite(value: Values): Promise<ReactNode> {
    const body = { email: value('email'), role: value('role') as Role }
    return <LinkToSend email={body.email} link={await change('POST /tenants/{tenant}/invitations', { tenant, body })} />
  }
  return (
    <DialogButton
      label="Invite someone"
      icon="plus"
      variant="primary"
      title={`Invite someone to ${details.name}`}
      submit="Create invitation"
      showsOutcome
      onSubmit={invite}
    >
      <TextField label="Email" name="email" type="email" autoComplete="off" required />
      <RoleField current="developer" />
    </DialogButton>
  )
}

function MemberActions({ id, email, role }: Member): ReactNode {
  const { tenant, details, can } = useTenant()
  const setRole = (value: Values): Promise<unknown> =>
    change('PATCH /tenants/{tenant}/members/{id}', { tenant, id, body: { role: value('role') as Role } })
  return (
    <>
      <DialogButton
        label="Change role"
        about={`of ${email}`}
        variant="quiet"
        title={`The role of ${email}`}
        submit="Save role"
        done="The role is changed."
        onSubmit={setRole}
      >
        <RoleField current={role} />
      </DialogButton>
      <ResetButton email={email} issue={() => api('POST /tenants/{tenant}/members/{id}/reset', { tenant, id })} />
      <DialogButton
        label="Remove"
        about={email}
        variant="quiet"
        title={`Remove ${email}?`}
        submit="Remove member"
        danger
        done="The member is removed."
        onSubmit={(value) => change('DELETE /tenants/{tenant}/members/{id}', { tenant, id, query: forceOf(value) })}
      >
        <p>They lose all access to {details.name} at once, through API tokens too. Their plugins stay.</p>
        {role === 'admin' && can('platform') && <ForceField />}
      </DialogButton>
    </>
  )
}

const COLUMNS: Column<Member>[] = [
  { label: 'Member', cell: (member) => <Person {...member} /> },
  { label: 'Role', kind: 'short', cell: ({ role }) => ROLE_NAMES[role] },
  { label: 'Joined', kind: 'short', cell: ({ createdAt }) => <Time at={createdAt} /> },
  { label: 'Actions', kind: 'actions', cell: (member) => !member.hosted && <MemberActions {...member} /> },
]

export function MembersScreen(): ReactNode {
  const { tenant, details } = useTenant()
  const empty = (
    <Empty icon="people" title="No members yet">
      Invite an admin, who can then invite the others.
    </Empty>
  )
  return (
    <Page title="Members" lead={`The people who can work on ${details.name} in this console.`} actions={<Invite />}>
      <Card>
        <PagedTable
          label="Members"
          route="GET /tenants/{tenant}/members"
          input={{ tenant }}
          search="Search members"
          columns={COLUMNS}
          rowKey={({ id }) => id}
          empty={empty}
        />
      </Card>
      <Invitations tenant={tenant} />
    </Page>
  )
}
