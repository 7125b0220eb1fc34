import type { ReactNode } from 'react'
import { Link } from 'wouter'
import { api, useApi } from '../data/api.js'
import { restart } from '../data/session.js'
import { hasUnsaved } from '../data/unsaved.js'
import { Notice } from '../ui/feedback.js'
import { TextField } from '../ui/fields.js'
import { Form, type Values } from '../ui/form.js'
import { Entrance, NewPasswordField } from './entrance.js'

async function signIn(value: Values): Promise<void> {
  await api('POST /session', { body: { email: value('email'), password: value('password') } })
  await restart()
}

async function setUp(value: Values): Promise<void> {
  const person = { email: value('email'), name: value('name') || undefined, password: value('password') }
  await api('POST /setup', { body: { adminToken: value('adminToken').trim(), ...person } })
  await restart('')
}

export function SetupScreen(): ReactNode {
  return (
    <Entrance
      title="Set up a platform admin"
      lead="The admin token shows that you run this host. With it you make the account that you sign in with from now on."
      footer={<Link href="/">Sign in with a password</Link>}
    >
      <Form submit="Create account and sign in" onSubmit={setUp}>
        <TextField
          label="Admin token"
          hint="The value of STANDIN_ADMIN_TOKEN. Where that is not set, the server keeps one in its data folder."
          name="adminToken"
          type="password"
          autoComplete="off"
          required
        />
        <TextField label="Your name" name="name" autoComplete="name" />
        <TextField label="Email" name="email" type="email" autoComplete="username" required />
        <NewPasswordField />
      </Form>
    </Entrance>
  )
}

export function SignInScreen(): ReactNode {
  const setup = useApi('GET /setup', {})
  const footer = (
    <>
      <p>Forgot your password? Ask an admin for a reset link.</p>
      <p>
        Do you run this host? <Link href="/setup">Use the admin token</Link>.
      </p>
    </>
  )
  return (
    <Entrance title="Sign in" lead="Manage the plugins of your site." footer={footer}>
      {hasUnsaved() && (
        <Notice tone="info" alert title="Your session has ended, and your edits are safe">
          <p>They are kept in this tab. Sign in here to carry on where you were.</p>
        </Notice>
      )}
      {setup.data?.needed && (
        <Notice tone="info" title="This host has no platform admin yet">
          <Link href="/setup">Set up the first one</Link>
        </Notice>
      )}
      <Form submit="Sign in" onSubmit={signIn}>
        <TextField label="Email" name="email" type="email" autoComplete="username" required />
        <TextField label="Password" name="password" type="password" autoComplete="current-password" required />
      </Form>
    </Entrance>
  )
}
