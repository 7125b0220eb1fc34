import type { ReactNode } from 'react'
import { api, change } from '../data/api.js'
import { useSession } from '../data/session.js'
import { Notice } from '../ui/feedback.js'
import { TextField } from '../ui/fields.js'
import { Form, type Values } from '../ui/form.js'
import { Card, Page } from '../ui/page.js'
import { NewPasswordField } from './entrance.js'

async function changePassword(value: Values, form: HTMLFormElement): Promise<void> {
  await api('PUT /account/password', { body: { current: value('current'), password: value('password') } })
  form.reset()
}

export function AccountScreen(): ReactNode {
  const { user } = useSession()
  return (
    <Page title="Account" lead={user && `You are signed in as ${user.email}.`}>
      {!user || user.hosted ? (
        <Notice tone="info">
          <p>You sign in through the host's own sign-in. Change your name and password there.</p>
        </Notice>
      ) : (
        <div className="stack loose narrow">
          <Card title="Profile">
            <Form
              submit="Save name"
              done="Your name is saved."
              onSubmit={(value) => change('PATCH /account', { body: { name: value('name') } })}
            >
              <TextField label="Your name" name="name" defaultValue={user.name} autoComplete="name" required />
            </Form>
          </Card>
          <Card title="Password" lead="Changing it signs you out everywhere else.">
            <Form submit="Change password" done="Your password is changed." onSubmit={changePassword}>
              <TextField
                label="Current password"
                name="current"
                type="password"
                autoComplete="current-password"
                required
              />
              <NewPasswordField />
            </Form>
          </Card>
        </div>
      )}
    </Page>
  )
}
