import { type ReactNode, useEffect, useState } from 'react'
import { Link, useLocation } from 'wouter'
import type { ListedTenant } from '../../../api/schemas/overview.js'
import { api } from '../data/api.js'
import { useSession } from '../data/session.js'
import { StateBadges } from '../platform/states.js'
import { DialogButton } from '../ui/dialog.js'
import { Badge, Empty } from '../ui/feedback.js'
import { TextField } from '../ui/fields.js'
import type { Values } from '../ui/form.js'
import { slugify, Time } from '../ui/format.js'
import { Card, Page } from '../ui/page.js'
import { PagedTable } from '../ui/paged.js'
import { useSearchText } from '../ui/search.js'
import { type Column, Detailed } from '../ui/table.js'

function TenantFields(): ReactNode {
  const [name, setName] = useState('')
  const [slug, setSlug] = useState<string>()
  return (
    <>
      <TextField label="Name" name="name" value={name} onChange={(event) => setName(event.target.value)} required />
      <TextField
        label="Short name"
        hint="Part of the site's address: lower-case letters, digits and hyphens. It cannot be changed later."
        name="slug"
        value={slug ?? slugify(name)}
        onChange={(event) => setSlug(event.target.value)}
        autoCapitalize="none"
        required
      />
    </>
  )
}

function NewTenant(): ReactNode {
  const [, navigate] = useLocation()
  async function create(value: Values): Promise<void> {
    const { slug } = await api('POST /tenants', { body: { name: value('name'), slug: value('slug') } })
    navigate(`/tenants/${slug}/members`)
  }
  return (
    <DialogButton
      label="New tenant"
      icon="plus"
      variant="primary"
      title="New tenant"
      submit="Create tenant"
      done="The tenant is created, and its site is served."
      onSubmit={create}
    >
      <TenantFields />
    </DialogButton>
  )
}

const COLUMNS: Column<ListedTenant>[] = [
  {
    label: 'Tenant',
    cell: ({ slug, name }) => (
      <Detailed detail={slug}>
        <Link className="name-link" href={`/tenants/${slug}/points`}>
          {name}
        </Link>
      </Detailed>
    ),
  },
  {
    label: 'Site',
    cell: ({ url, domains }) => <Detailed detail={domains.join(', ')}>{url.replace(/^https?:\/\//, '')}</Detailed>,
  },
  {
    label: 'Status',
    cell: ({ suspended, health }) =>
      suspended ? (
        <Badge tone="warn">Tenant suspended</Badge>
      ) : (
        <StateBadges counts={health} idle={<Badge>No plugins active</Badge>} />
      ),
  },
  { label: 'Created', kind: 'short', cell: ({ createdAt }) => <Time at={createdAt} /> },
]

let lastSearch = ''

/** The address of the list of tenants as it was last shown. */
export function tenantsAddress(): string {
  return `/tenants${lastSearch}`
}

export function TenantsScreen(): ReactNode {
  const searched = useSearchText()
  useEffect(() => {
    lastSearch = searched && `?${new URLSearchParams({ q: searched })}`
  }, [searched])
  const { platformAdmin } = useSession()
  const empty = (
    <Empty icon="building" title="No tenants yet">
      {platformAdmin ? 'Create the first one. Its site is served at once.' : "Ask a tenant's admin for an invitation."}
    </Empty>
  )
  return (
    <Page
      title="Tenants"
      lead="Each tenant has a site, plugins and members of its own."
      actions={platformAdmin && <NewTenant />}
    >
      <Card>
        <PagedTable
          label="Tenants"
          route="GET /tenants"
          input={{}}
          search="Search tenants"
          columns={COLUMNS}
          rowKey={({ id }) => id}
          empty={empty}
          live
        />
      </Card>
    </Page>
  )
}
