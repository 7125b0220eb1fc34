import type { ReactNode } from 'react'
import { Link } from 'wouter'
import type { User } from '../../../api/schemas/people.js'
import { api, change } from '../data/api.js'
import { DialogButton } from '../ui/dialog.js'
import { Badge, Empty } from '../ui/feedback.js'
import { CheckField, TextField } from '../ui/fields.js'
import type { Values } from '../ui/form.js'
import { Card, Page } from '../ui/page.js'
import { PagedTable } from '../ui/paged.js'
import type { Column } from '../ui/table.js'
import { Invitations } from './invitations.js'
import { ForceField, forceOf, LinkToSend, Person, ResetButton } from './person.js'
import { ROLE_NAMES } from './roles.js'

const PLATFORM_ADMIN = 'A platform admin can do everything in every tenant, and manages domains, limits and users.'

async function invite(value: Values): Promise<ReactNode> {
  const email = value('email')
  return <LinkToSend email={email} link={await change('POST /users/invitations', { body: { email } })} />
}

function Access({ platformAdmin, tenants }: User): ReactNode {
  if (!platformAdmin && !tenants.length) return <span className="muted">None</span>
  return (
    <>
      {platformAdmin && <Badge tone="info">Platform admin</Badge>}
      {tenants.map(({ slug, role }) => (
        <p key={slug}>
          {ROLE_NAMES[role]} of <Link href={`/tenants/${slug}/members`}>{slug}</Link>
        </p>
      ))}
    </>
  )
}

function UserActions({ id, email, platformAdmin, hosted, tenants }: User): ReactNode {
  const setAccess = (value: Values): Promise<unknown> =>
    change('PATCH /users/{id}', { id, body: { platformAdmin: value('platformAdmin') !== '' } })
  return (
    <>
      {!hosted && (
        <>
          <DialogButton
            label="Change access"
            about={`of ${email}`}
            variant="quiet"
            title={`The access of ${email}`}
            submit="Save access"
            done="The access is changed."
            onSubmit={setAccess}
          >
            <CheckField
              label="Platform admin"
              hint={PLATFORM_ADMIN}
              name="platformAdmin"
              defaultChecked={platformAdmin}
            />
          </DialogButton>
          <ResetButton email={email} issue={() => api('POST /users/{id}/reset', { id })} />
        </>
      )}
      <DialogButton
        label="Delete"
        about={email}
        variant="quiet"
        title={`Delete ${email}?`}
        submit="Delete user"
        danger
        done="The user is deleted."
        onSubmit={(value) => change('DELETE /users/{id}', { id, query: forceOf(value) })}
      >
        <p>Their sessions, API tokens and memberships end at once. This cannot be undone.</p>
        {tenants.some(({ role }) => role === 'admin') && <ForceField />}
      </DialogButton>
    </>
  )
}

const COLUMNS: Column<User>[] = [
  { label: 'User', cell: (user) => <Person {...user} /> },
  { label: 'Access', cell: (user) => <Access {...user} /> },
  { label: 'Actions', kind: 'actions', cell: (user) => <UserActions {...user} /> },
]

export function UsersScreen(): ReactNode {
  const actions = (
    <DialogButton
      label="Invite a platform admin"
      icon="plus"
      variant="primary"
      title="Invite a platform admin"
      submit="Create invitation"
      showsOutcome
      onSubmit={invite}
    >
      <TextField label="Email" hint={PLATFORM_ADMIN} name="email" type="email" autoComplete="off" required />
    </DialogButton>
  )
  const empty = (
    <Empty icon="people" title="No users yet">
      Invite a platform admin here, or a tenant's people from its Members screen.
    </Empty>
  )
  return (
    <Page
      title="Users"
      lead="Everyone who can sign in to this console. To add someone to a tenant, invite them from its Members screen."
      actions={actions}
    >
      <Card>
        <PagedTable
          label="Users"
          route="GET /users"
          input={{}}
          search="Search users"
          columns={COLUMNS}
          rowKey={({ id }) => id}
          empty={empty}
        />
      </Card>
      <Invitations />
    </Page>
  )
}
