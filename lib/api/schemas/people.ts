import { z } from 'zod'
import { ROLES, SCOPES } from '../../auth/permissions.js'
import { Label, Time } from './common.js'

export const Email = z
  .string()
  .trim()
  .toLowerCase()
  .max(254)
  .regex(/^[^\s@\p{Cc}]+@[^\s@\p{Cc}]+$/u, 'must be an email address')
export const Password = z.string().max(1000)
export const NewPassword = Password.min(10, 'must have at least 10 characters')
export const Role = z.enum(ROLES)
export const Scope = z.enum(SCOPES)

const Person = z.object({
  id: z.string(),
  email: z.string(),
  name: z.string(),
  hosted: z.boolean().describe("Signs in through the host's own sign-in, which also decides the roles."),
})

export const Session = z
  .object({
    via: z.enum(['password', 'host', 'token', 'admin-token']),
    user: Person.nullable().describe('Null for the admin token.'),
    platformAdmin: z.boolean(),
    tenants: z
      .array(z.object({ slug: z.string(), name: z.string(), role: Role }))
      .describe("The caller's memberships. A platform admin needs none."),
  })
  .meta({ id: 'Session' })
export type Session = z.input<typeof Session>

export const User = Person.extend({
  platformAdmin: z.boolean(),
  tenants: z.array(z.object({ slug: z.string(), role: Role })),
  createdAt: Time,
}).meta({ id: 'User' })
export type User = z.input<typeof User>

export const Member = Person.extend({ role: Role, createdAt: Time }).meta({ id: 'Member' })
export type Member = z.input<typeof Member>

export const Invitation = z
  .object({ id: z.string(), email: z.string(), role: Role, createdAt: Time, expiresAt: Time })
  .meta({ id: 'Invitation' })
export type Invitation = z.input<typeof Invitation>

export const IssuedLink = z
  .object({
    id: z.string(),
    url: z.string().describe('Shown once, for the admin to pass on. Its token follows the `#`.'),
    expiresAt: Time,
  })
  .meta({ id: 'IssuedLink' })
export type IssuedLink = z.input<typeof IssuedLink>

export const OpenedLink = z
  .object({
    kind: z.enum(['invitation', 'reset']),
    email: z.string(),
    tenant: z.object({ slug: z.string(), name: z.string() }).nullable().describe('Null for a link to the platform.'),
    role: Role.nullable(),
  })
  .meta({ id: 'OpenedLink' })
export type OpenedLink = z.input<typeof OpenedLink>

export const NewToken = z.strictObject({
  name: Label,
  tenant: z.string().max(100).optional().describe("A slug. Left out, the token reaches all of its owner's tenants."),
  scopes: z.array(Scope).min(1).max(SCOPES.length),
  days: z.int().min(1).max(366).default(90),
})

export const Token = z
  .object({
    id: z.string(),
    name: z.string(),
    tenant: z.string().nullable(),
    scopes: z.array(Scope),
    createdAt: Time,
    expiresAt: Time,
    lastUsedAt: Time.nullable(),
  })
  .meta({ id: 'Token' })
export type Token = z.input<typeof Token>
