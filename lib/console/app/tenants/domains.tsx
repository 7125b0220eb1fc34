import { type ReactNode, useState } from 'react'
import { change } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { ActionButton } from '../ui/button.js'
import { DialogButton } from '../ui/dialog.js'
import { CheckField, TextField } from '../ui/fields.js'
import type { Values } from '../ui/form.js'
import { Card } from '../ui/page.js'

/** Takes off the scheme and the last slash, since people paste a domain from the address bar. */
function typedDomain(text: string): string {
  return text
    .trim()
    .toLowerCase()
    .replace(/^https?:\/\/|\.?\/?$/g, '')
}

/** The same domain with or without `www.`, if the tenant lacks it. Visitors type either, and each must be added. */
function missingTwin(domain: string, own: string[]): string | undefined {
  const bare = domain.replace(/^www\./, '')
  const twin = bare === domain ? `www.${domain}` : bare
  return /^[^.\s/]+(\.[^.\s/]+)+$/.test(bare) && !own.includes(twin) ? twin : undefined
}

function NewDomainFields({ own }: { own: string[] }): ReactNode {
  const [domain, setDomain] = useState('')
  const [chosen, setChosen] = useState<boolean>()
  const twin = missingTwin(domain, own)
  // A longer name, such as `shop.example.com`, is seldom used with `www.` as well.
  const isUsual = domain.startsWith('www.') || domain.split('.').length === 2
  return (
    <>
      <TextField
        label="Domain"
        hint="Its DNS must point at this host."
        name="domain"
        placeholder="shop.example.com"
        autoCapitalize="none"
        required
        onChange={({ currentTarget }) => setDomain(typedDomain(currentTarget.value))}
      />
      {twin && (
        <CheckField
          label={`Also add ${twin}`}
          hint="Otherwise visitors who type that address do not reach the site."
          name="twin"
          value={twin}
          checked={chosen ?? isUsual}
          onChange={({ currentTarget }) => setChosen(currentTarget.checked)}
        />
      )}
    </>
  )
}

function addDomain(tenant: string, domain: string): Promise<unknown> {
  return change('PUT /tenants/{tenant}/domains/{domain}', { tenant, domain })
}

function DomainActions({ domain }: { domain: string }): ReactNode {
  const { tenant, details } = useTenant()
  const twin = missingTwin(domain, details.domains)
  return (
    <span className="row">
      {twin && (
        <ActionButton variant="quiet" action={() => addDomain(tenant, twin)} done="The domain is added.">
          Add {twin}
        </ActionButton>
      )}
      <DialogButton
        label="Remove"
        about={domain}
        variant="quiet"
        title={`Remove ${domain}?`}
        submit="Remove domain"
        danger
        done="The domain is removed."
        onSubmit={() => change('DELETE /tenants/{tenant}/domains/{domain}', { tenant, domain })}
      >
        <p>Visitors no longer reach {details.name} at this address.</p>
      </DialogButton>
    </span>
  )
}

export function Domains(): ReactNode {
  const { tenant, details, can } = useTenant()
  async function add(value: Values): Promise<void> {
    const domain = typedDomain(value('domain'))
    await addDomain(tenant, domain)
    if (!value('twin')) return
    await addDomain(tenant, value('twin')).catch((error: Error) => {
      throw new Error(`Only ${domain} was added. ${error.message}`)
    })
  }
  const actions = can('platform') && (
    <DialogButton
      label="Add domain"
      icon="plus"
      title="Add a domain"
      submit="Add domain"
      done="The domain is added."
      onSubmit={add}
    >
      <NewDomainFields own={details.domains} />
    </DialogButton>
  )
  return (
    <Card title="Domains" actions={actions}>
      {details.domains.length === 0 ? (
        <p className="muted">The site has no domain of its own.</p>
      ) : (
        <ul className="divided">
          {details.domains.map((domain) => (
            <li key={domain} className="row apart">
              {domain}
              {can('platform') && <DomainActions domain={domain} />}
            </li>
          ))}
        </ul>
      )}
    </Card>
  )
}
