import type { ReactNode } from 'react'
import type { Token } from '../../../api/schemas/people.js'
import { SCOPES, type Scope } from '../../../auth/permissions.js'
import { change } from '../data/api.js'
import { useSession } from '../data/session.js'
import { scopesIn } from '../data/tenant.js'
import { CopyField } from '../ui/copy-field.js'
import { DialogButton } from '../ui/dialog.js'
import { Badge, Empty } from '../ui/feedback.js'
import { CheckField, type Option, SelectField, TextField } from '../ui/fields.js'
import type { Values } from '../ui/form.js'
import { plural, Time } from '../ui/format.js'
import { Card, Page } from '../ui/page.js'
import { PagedTable } from '../ui/paged.js'
import { type Column, Detailed } from '../ui/table.js'

const SCOPE_WORDS: Record<Scope, [name: string, allows: string]> = {
  read: ['Read', 'See points, plugins, health and logs.'],
  develop: ['Develop', 'Upload plugins and preview them.'],
  release: ['Release', 'Choose what is live, and delete plugins.'],
  manage: ['Manage', 'Members, storage, failed events and the audit.'],
  platform: ['Platform', 'Tenants, domains, limits and users.'],
}

async function create(value: Values): Promise<ReactNode> {
  const scopes = SCOPES.filter((scope) => value(scope))
  if (!scopes.length) throw new Error('Tick at least one thing that the token may do.')
  const body = { name: value('name'), tenant: value('tenant').trim() || undefined, scopes, days: Number(value('days')) }
  const { secret } = await change('POST /tokens', { body })
  return (
    <>
      <p>Copy the token now: it is not shown again. Keep it as you would a password.</p>
      <CopyField label="Token" value={secret} autoFocus />
    </>
  )
}

function NewToken(): ReactNode {
  const session = useSession()
  const held = session.platformAdmin ? SCOPES : session.tenants.flatMap(({ slug }) => scopesIn(session, slug))
  const tenants = session.tenants.map(({ slug, name }): Option => [slug, name])
  return (
    <DialogButton
      label="New token"
      icon="plus"
      variant="primary"
      title="New API token"
      submit="Create token"
      showsOutcome
      onSubmit={create}
    >
      <TextField label="Name" hint="Where you will use it, such as “My laptop”." name="name" required />
      {session.platformAdmin ? (
        <TextField label="Tenant" hint="A tenant's short name. Leave it empty for all tenants." name="tenant" />
      ) : (
        <SelectField label="Tenant" name="tenant" options={[...tenants, ['', 'All my tenants']]} />
      )}
      <fieldset className="stack tight">
        <legend>What it may do</legend>
        {SCOPES.filter((scope) => held.includes(scope)).map((scope) => (
          <CheckField
            key={scope}
            name={scope}
            label={SCOPE_WORDS[scope][0]}
            hint={SCOPE_WORDS[scope][1]}
            defaultChecked={scope === 'read' || scope === 'develop'}
          />
        ))}
      </fieldset>
      <SelectField
        label="Expires after"
        name="days"
        defaultValue={90}
        options={[7, 30, 90, 365].map((days) => [days, plural(days, 'day')])}
      />
    </DialogButton>
  )
}

const COLUMNS: Column<Token>[] = [
  {
    label: 'Token',
    cell: ({ name, tenant }) => (
      <Detailed detail={tenant ?? 'All your tenants'}>
        <strong>{name}</strong>
      </Detailed>
    ),
  },
  { label: 'May', cell: ({ scopes }) => scopes.map((scope) => SCOPE_WORDS[scope][0]).join(', ') },
  { label: 'Last used', kind: 'short', cell: ({ lastUsedAt }) => (lastUsedAt ? <Time at={lastUsedAt} /> : 'Never') },
  {
    label: 'Expires',
    kind: 'short',
    cell: ({ expiresAt }) =>
      Date.parse(expiresAt) > Date.now() ? <Time at={expiresAt} /> : <Badge tone="warn">Expired</Badge>,
  },
  {
    label: 'Actions',
    kind: 'actions',
    cell: ({ id, name }) => (
      <DialogButton
        label="Revoke"
        about={name}
        variant="quiet"
        title={`Revoke ${name}?`}
        submit="Revoke token"
        danger
        done="The token is revoked."
        onSubmit={() => change('DELETE /tokens/{id}', { id })}
      >
        <p>Whatever uses this token stops working at once.</p>
      </DialogButton>
    ),
  },
]

export function TokensScreen(): ReactNode {
  const empty = (
    <Empty icon="key" title="No tokens yet">
      You need one only to work from a terminal or a script. The console works without.
    </Empty>
  )
  return (
    <Page
      title="API tokens"
      lead="A token lets the standin command or a script act for you. It can never do more than you can."
      actions={<NewToken />}
    >
      <Card>
        <PagedTable
          label="API tokens"
          route="GET /tokens"
          input={{}}
          columns={COLUMNS}
          rowKey={({ id }) => id}
          empty={empty}
        />
      </Card>
    </Page>
  )
}
