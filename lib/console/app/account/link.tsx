import type { ReactNode } from 'react'
import { Link } from 'wouter'
import { useLocationProperty } from 'wouter/use-browser-location'
import type { OpenedLink } from '../../../api/schemas/people.js'
import { api, useApi } from '../data/api.js'
import { restart } from '../data/session.js'
import { ErrorNotice, Loading } from '../ui/feedback.js'
import { TextField } from '../ui/fields.js'
import { Form, type Values } from '../ui/form.js'
import { Entrance, NewPasswordField } from './entrance.js'

function invitedAs({ tenant, role }: OpenedLink): string {
  if (!tenant) return 'a platform admin'
  return role === 'admin' ? 'an admin' : 'a developer'
}

/** An invitation or a reset. The token follows the `#`, which keeps it out of servers' logs. */
export function LinkScreen(): ReactNode {
  const token = useLocationProperty(() => location.hash.slice(1))
  const { data: link, error } = useApi('POST /links/open', { body: { token } })

  async function accept(value: Values): Promise<void> {
    await api('POST /links/accept', { body: { token, name: value('name') || undefined, password: value('password') } })
    await restart(link?.tenant ? `/tenants/${link.tenant.slug}` : '')
  }

  if (!link) {
    if (!error) return <Loading />
    return (
      <Entrance
        title="This link does not work"
        lead="A link works once, and for a limited time."
        footer={<Link href="/">Sign in</Link>}
      >
        <ErrorNotice error={error} />
      </Entrance>
    )
  }
  const email = <TextField label="Email" value={link.email} autoComplete="username" readOnly />
  if (link.kind === 'reset') {
    return (
      <Entrance title="Set a new password">
        <Form submit="Save and sign in" onSubmit={accept}>
          {email}
          <NewPasswordField />
        </Form>
      </Entrance>
    )
  }
  return (
    <Entrance title={`Join ${link.tenant?.name ?? 'Standin'}`} lead={`You are invited as ${invitedAs(link)}.`}>
      <Form submit="Accept the invitation" onSubmit={accept}>
        {email}
        <TextField label="Your name" name="name" autoComplete="name" />
        <NewPasswordField
          label="Password"
          hint="The one you already have here, or a new one of at least 10 characters."
        />
      </Form>
    </Entrance>
  )
}
