import { acceptLink, openLink } from '../../auth/accept.js'
import { authorizeTenant } from '../../auth/authorize.js'
import { accountOf, type CallerDescription, describeCaller } from '../../auth/callers.js'
import { endSession, type SignedIn } from '../../auth/sessions.js'
import { changePassword, needsSetup, setUp, signIn } from '../../auth/sign-in.js'
import { createToken, listTokens, revokeToken } from '../../auth/tokens.js'
import type { Auth } from '../../auth/types.js'
import { rename } from '../../auth/users.js'
import type { accountRoutes } from '../routes/account.js'
import type { Handlers, Reply } from '../types.js'

function answerSignIn(auth: Auth, reply: Reply, { caller, cookies }: SignedIn): Promise<CallerDescription> {
  for (const cookie of cookies) reply.headers.append('set-cookie', cookie)
  return describeCaller(auth, caller)
}

export const accountHandlers: Handlers<typeof accountRoutes> = {
  'GET /session': ({ caller }, { auth }) => describeCaller(auth, caller),

  'POST /session': async ({ source, body, reply }, { auth }) =>
    answerSignIn(auth, reply, await signIn(auth, source, body)),

  'DELETE /session': async ({ source, reply }, { auth }) =>
    reply.headers.append('set-cookie', await endSession(auth, source)),

  'DELETE /session/token': async ({ caller: { account, token } }, { auth }) => {
    if (account && token) await revokeToken(auth, account, token.id)
  },

  'GET /setup': async (_, { auth }) => ({ needed: await needsSetup(auth) }),

  'POST /setup': async ({ source, body, reply }, { auth }) =>
    answerSignIn(auth, reply, await setUp(auth, source, body)),

  'POST /links/open': ({ body }, { auth }) => openLink(auth, body.token),

  'POST /links/accept': async ({ source, body, reply }, { auth }) =>
    answerSignIn(auth, reply, await acceptLink(auth, source, body)),

  'PATCH /account': async ({ caller, body }, { auth }) =>
    describeCaller(auth, { ...caller, account: await rename(auth, accountOf(caller), body.name) }),

  'PUT /account/password': ({ caller, source, body }, { auth }) => changePassword(auth, caller, source, body),

  'GET /tokens': ({ caller, query }, { auth }) => listTokens(auth, accountOf(caller), query),

  'POST /tokens': async ({ caller, body }, { auth }) => {
    const tenant = body.tenant === undefined ? undefined : await authorizeTenant(auth, caller, body.tenant, 'read')
    return createToken(auth, accountOf(caller), { ...body, tenant })
  },

  'DELETE /tokens/{id}': ({ caller, params }, { auth }) => revokeToken(auth, accountOf(caller), params.id),
}
