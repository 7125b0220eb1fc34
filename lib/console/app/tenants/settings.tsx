import type { ReactNode } from 'react'
import { useLocation } from 'wouter'
import { api, change } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { ActionButton } from '../ui/button.js'
import { DialogButton } from '../ui/dialog.js'
import { TextField } from '../ui/fields.js'
import type { Values } from '../ui/form.js'
import { Time } from '../ui/format.js'
import { Card, Facts, Page } from '../ui/page.js'
import { Domains } from './domains.js'
import { TenantLimits } from './limits.js'

function General(): ReactNode {
  const { tenant, details, can } = useTenant()
  const rename = (
    <DialogButton
      label="Rename"
      title={`Rename ${details.name}`}
      submit="Save name"
      done="The tenant is renamed."
      onSubmit={(value) => change('PATCH /tenants/{tenant}', { tenant, body: { name: value('name') } })}
    >
      <TextField
        label="Name"
        hint="The site's address stays the same."
        name="name"
        defaultValue={details.name}
        required
      />
    </DialogButton>
  )
  const site = (
    <a href={details.url} target="_blank" rel="noreferrer">
      {details.url}
    </a>
  )
  const created = <Time at={details.createdAt} />
  return (
    <Card title="General" actions={can('platform') && rename}>
      <Facts
        facts={{
          Name: details.name,
          'Short name': tenant,
          ...(details.externalId && { "Host's id": details.externalId }),
          Site: site,
          Created: created,
        }}
      />
    </Card>
  )
}

function SuspendOrDelete(): ReactNode {
  const { tenant, details } = useTenant()
  const [, navigate] = useLocation()
  const suspend = (suspended: boolean): Promise<unknown> =>
    change('PATCH /tenants/{tenant}', { tenant, body: { suspended } })
  async function remove(value: Values): Promise<void> {
    if (value('slug').trim() !== tenant) throw new Error(`To delete this tenant, type ${tenant} exactly.`)
    await api('DELETE /tenants/{tenant}', { tenant })
    navigate('/tenants')
  }
  return (
    <Card
      title="Suspend or delete"
      lead="Suspending takes the site offline and keeps everything. Deleting is for ever."
    >
      <div className="row">
        {details.suspended ? (
          <ActionButton action={() => suspend(false)} done="The site is served again.">
            Reinstate
          </ActionButton>
        ) : (
          <DialogButton
            label="Suspend"
            title={`Suspend ${details.name}?`}
            submit="Suspend tenant"
            danger
            done="The tenant is suspended."
            onSubmit={() => suspend(true)}
          >
            <p>
              Every page of its site shows that it is unavailable (status 503) until you reinstate it. Nothing is
              deleted.
            </p>
          </DialogButton>
        )}
        <DialogButton
          label="Delete"
          variant="danger"
          title={`Delete ${details.name}?`}
          submit="Delete tenant"
          danger
          done="The tenant is deleted."
          onSubmit={remove}
        >
          <p>
            Its site goes offline, and its plugins, stored data, domains, memberships and audit are deleted. This cannot
            be undone.
          </p>
          <TextField
            label={`Type ${tenant} to confirm`}
            name="slug"
            autoComplete="off"
            autoCapitalize="none"
            required
          />
        </DialogButton>
      </div>
    </Card>
  )
}

export function SettingsScreen(): ReactNode {
  const isPlatformAdmin = useTenant().can('platform')
  return (
    <Page title="Settings" lead={!isPlatformAdmin && 'A platform admin can change these for you.'}>
      <General />
      <Domains />
      <TenantLimits />
      {isPlatformAdmin && <SuspendOrDelete />}
    </Page>
  )
}
