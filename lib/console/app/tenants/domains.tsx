import type { ReactNode } from 'react'
import { change } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { DialogButton } from '../ui/dialog.js'
import { TextField } from '../ui/fields.js'
import type { Values } from '../ui/form.js'
import { Card } from '../ui/page.js'

export function Domains(): ReactNode {
  const { tenant, details, can } = useTenant()
  function add(value: Values): Promise<unknown> {
    // People paste from the address bar.
    const domain = value('domain')
      .trim()
      .replace(/^https?:\/\/|\/$/g, '')
    return change('PUT /tenants/{tenant}/domains/{domain}', { tenant, domain })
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
      <TextField
        label="Domain"
        hint="Its DNS must point at this host."
        name="domain"
        placeholder="shop.example.com"
        autoCapitalize="none"
        required
      />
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
              {can('platform') && (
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
              )}
            </li>
          ))}
        </ul>
      )}
    </Card>
  )
}
