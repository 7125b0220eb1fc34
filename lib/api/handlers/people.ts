import { type IssuedLink, invite, issueReset, listInvitations, revokeInvitation } from '../../auth/links.js'
import { listMembers, removeMember, setRole } from '../../auth/members.js'
import type { Caller } from '../../auth/types.js'
import { deleteUser, listUsers, setPlatformAdmin } from '../../auth/users.js'
import type { PublicOrigin } from '../../common/origin.js'
import { isoTime } from '../../records/time.js'
import { CONSOLE_PATH } from '../paths.js'
import type { peopleRoutes } from '../routes/people.js'
import type { Handlers, Services } from '../types.js'
import { withSearch } from './search.js'

/** The token is in the fragment, which reaches no server's log. */
function withUrl(root: string, link: IssuedLink): IssuedLink & { url: string } {
  return { ...link, url: `${root}${CONSOLE_PATH}/${link.kind}#${link.token}` }
}

async function inviteAndTell(
  { caller, source }: { caller: Caller; source: PublicOrigin },
  { auth, addresses, records }: Services,
  to: Parameters<typeof invite>[2],
): Promise<IssuedLink & { url: string }> {
  const root = addresses.root(source)
  const { email, role, tenantId } = to
  const issued = await invite(auth, caller, to, (tx, link) => {
    const data = { email, role, link: withUrl(root, link).url, expiresAt: isoTime(link.expiresAt), by: caller.actor }
    return records.notify(tx, { type: 'invitation.created', tenantId, data })
  })
  return withUrl(root, issued)
}

export const peopleHandlers: Handlers<typeof peopleRoutes> = {
  'GET /tenants/{tenant}/members': ({ tenant, query }, { auth }) => listMembers(auth, tenant.id, withSearch(query)),

  'PATCH /tenants/{tenant}/members/{id}': ({ caller, tenant, params, body }, { auth }) =>
    setRole(auth, caller, { tenantId: tenant.id, userId: params.id }, body.role),

  'DELETE /tenants/{tenant}/members/{id}': ({ caller, tenant, params, query }, { auth }) =>
    removeMember(auth, caller, { tenantId: tenant.id, userId: params.id }, query.force === 'true'),

  'POST /tenants/{tenant}/members/{id}/reset': async ({ caller, tenant, params, source }, { auth, addresses }) =>
    withUrl(addresses.root(source), await issueReset(auth, caller, tenant.id, params.id)),

  'GET /tenants/{tenant}/invitations': ({ tenant, query }, { auth }) =>
    listInvitations(auth, tenant.id, withSearch(query)),

  'POST /tenants/{tenant}/invitations': (call, services) =>
    inviteAndTell(call, services, { ...call.body, tenantId: call.tenant.id }),

  'DELETE /tenants/{tenant}/invitations/{id}': ({ caller, tenant, params }, { auth }) =>
    revokeInvitation(auth, caller, tenant.id, params.id),

  'GET /users': ({ query }, { auth }) => listUsers(auth, withSearch(query)),

  'GET /users/invitations': ({ query }, { auth }) => listInvitations(auth, null, withSearch(query)),

  'POST /users/invitations': (call, services) =>
    inviteAndTell(call, services, { ...call.body, tenantId: null, role: 'admin' }),

  'DELETE /users/invitations/{id}': ({ caller, params }, { auth }) => revokeInvitation(auth, caller, null, params.id),

  'PATCH /users/{id}': ({ caller, params, body }, { auth }) =>
    setPlatformAdmin(auth, caller, params.id, body.platformAdmin),

  'DELETE /users/{id}': ({ caller, params, query }, { auth }) =>
    deleteUser(auth, caller, params.id, query.force === 'true'),

  'POST /users/{id}/reset': async ({ caller, params, source }, { auth, addresses }) =>
    withUrl(addresses.root(source), await issueReset(auth, caller, null, params.id)),
}
