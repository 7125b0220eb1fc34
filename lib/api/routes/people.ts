import { z } from 'zod'
import { page, SearchQuery } from '../schemas/common.js'
import { Email, Invitation, IssuedLink, Member, Role, User } from '../schemas/people.js'
import type { Routes } from './route.js'

const Force = z.strictObject({
  force: z.enum(['true', 'false']).optional().describe("Lets a platform admin remove a tenant's last admin."),
})

export const peopleRoutes = {
  'GET /tenants/{tenant}/members': {
    id: 'listMembers',
    summary: "The tenant's members",
    permission: 'manage',
    query: SearchQuery,
    response: page(Member),
  },
  'PATCH /tenants/{tenant}/members/{id}': {
    id: 'updateMember',
    summary: "Change a member's role. The last admin stays one",
    permission: 'manage',
    body: z.strictObject({ role: Role }),
    response: Member,
  },
  'DELETE /tenants/{tenant}/members/{id}': {
    id: 'removeMember',
    summary: 'Remove a member. The last admin stays',
    permission: 'manage',
    query: Force,
  },
  'POST /tenants/{tenant}/members/{id}/reset': {
    id: 'resetMember',
    summary: 'Make a link with which a member sets a new password for this tenant',
    permission: 'manage',
    response: IssuedLink,
    status: 201,
  },
  'GET /tenants/{tenant}/invitations': {
    id: 'listInvitations',
    summary: 'The open invitations',
    permission: 'manage',
    query: SearchQuery,
    response: page(Invitation),
  },
  'POST /tenants/{tenant}/invitations': {
    id: 'invite',
    summary: 'Make an invitation link',
    permission: 'manage',
    body: z.strictObject({ email: Email, role: Role }),
    response: IssuedLink,
    status: 201,
  },
  'DELETE /tenants/{tenant}/invitations/{id}': {
    id: 'revokeInvitation',
    summary: 'Withdraw an invitation',
    permission: 'manage',
  },
  'GET /users': {
    id: 'listUsers',
    summary: 'All users',
    permission: 'platform',
    query: SearchQuery,
    response: page(User),
  },
  'GET /users/invitations': {
    id: 'listPlatformInvitations',
    summary: 'The open invitations for platform admins',
    permission: 'platform',
    query: SearchQuery,
    response: page(Invitation),
  },
  'POST /users/invitations': {
    id: 'invitePlatformAdmin',
    summary: 'Make an invitation link for a platform admin',
    permission: 'platform',
    body: z.strictObject({ email: Email }),
    response: IssuedLink,
    status: 201,
  },
  'DELETE /users/invitations/{id}': {
    id: 'revokePlatformInvitation',
    summary: 'Withdraw an invitation for a platform admin',
    permission: 'platform',
  },
  'PATCH /users/{id}': {
    id: 'updateUser',
    summary: 'Make or unmake a platform admin. The last one stays',
    permission: 'platform',
    body: z.strictObject({ platformAdmin: z.boolean() }),
    response: User,
  },
  'DELETE /users/{id}': {
    id: 'deleteUser',
    summary: 'Delete a user with all sessions, tokens and memberships',
    permission: 'platform',
    query: Force,
  },
  'POST /users/{id}/reset': {
    id: 'resetUser',
    summary: 'Make a link with which a user sets a new password',
    permission: 'platform',
    response: IssuedLink,
    status: 201,
  },
} as const satisfies Routes
