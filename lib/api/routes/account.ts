import { z } from 'zod'
import { Label, PageQuery, page } from '../schemas/common.js'
import { Email, NewPassword, NewToken, OpenedLink, Password, Session, Token } from '../schemas/people.js'
import type { Routes } from './route.js'

export const accountRoutes = {
  'GET /session': {
    id: 'getSession',
    summary: 'Who the caller is',
    permission: 'signed-in',
    response: Session,
  },
  'POST /session': {
    id: 'signIn',
    summary: 'Sign in, and get the session cookie',
    permission: 'public',
    body: z.strictObject({ email: Email, password: Password }),
    response: Session,
  },
  'DELETE /session': {
    id: 'signOut',
    summary: 'End the session of the cookie',
    permission: 'public',
  },
  'DELETE /session/token': {
    id: 'revokeOwnToken',
    summary: 'Revoke the API token that this request is made with. For any other caller it does nothing',
    permission: 'signed-in',
  },
  'GET /setup': {
    id: 'getSetup',
    summary: 'Whether the first platform admin has yet to be made',
    permission: 'public',
    response: z.object({ needed: z.boolean() }),
  },
  'POST /setup': {
    id: 'setUp',
    summary: 'Make a platform admin with the admin token, and sign in',
    permission: 'public',
    body: z.strictObject({ adminToken: Password, email: Email, name: Label.optional(), password: NewPassword }),
    response: Session,
  },
  'POST /links/open': {
    id: 'openLink',
    summary: 'What an invitation or reset link is for',
    permission: 'public',
    body: z.strictObject({ token: Password }),
    response: OpenedLink,
  },
  'POST /links/accept': {
    id: 'acceptLink',
    summary: 'Use up an invitation or reset link, and sign in',
    permission: 'public',
    body: z.strictObject({
      token: Password,
      name: Label.optional(),
      password: NewPassword.describe('The password that one already has for this address, or a new one.'),
    }),
    response: Session,
  },
  'PATCH /account': {
    id: 'updateAccount',
    summary: "Change one's name",
    permission: 'account',
    body: z.strictObject({ name: Label }),
    response: Session,
  },
  'PUT /account/password': {
    id: 'changePassword',
    summary: "Change one's password, which ends one's other sessions",
    permission: 'account',
    body: z.strictObject({ current: Password, password: NewPassword }),
  },
  'GET /tokens': {
    id: 'listTokens',
    summary: "One's own API tokens",
    permission: 'account',
    query: PageQuery,
    response: page(Token),
  },
  'POST /tokens': {
    id: 'createToken',
    summary: 'Make an API token. Its secret is shown only here',
    permission: 'account',
    body: NewToken,
    response: Token.extend({ secret: z.string() }),
    status: 201,
  },
  'DELETE /tokens/{id}': {
    id: 'revokeToken',
    summary: 'Revoke an API token',
    permission: 'account',
  },
} as const satisfies Routes
