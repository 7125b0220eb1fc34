import { z } from 'zod'
import { DEFAULT_LIMITS, type LimitName } from '../../common/limits.js'
import { AnyJson, AnyObject, Time } from './common.js'

export const Tenant = z
  .object({
    id: z.string(),
    slug: z.string(),
    name: z.string(),
    externalId: z.string().optional().describe("Its id in the host's own database."),
    url: z.string().describe("The tenant's site, without a final slash."),
    domains: z.array(z.string()),
    suspended: z.boolean(),
    createdAt: Time,
  })
  .meta({ id: 'Tenant' })
export type Tenant = z.input<typeof Tenant>

const Limit = z.enum(Object.keys(DEFAULT_LIMITS) as LimitName[])
export const Limits = z.record(Limit, z.int()).meta({ id: 'Limits' })
export const LimitOverrides = z.partialRecord(Limit, z.int().min(1))

export const TenantLimits = z
  .object({ defaults: Limits, overrides: LimitOverrides, effective: Limits })
  .meta({ id: 'TenantLimits' })
export type TenantLimits = z.input<typeof TenantLimits>

export const PointKind = z.enum(['page', 'slot', 'rule', 'event'])
const described = { name: z.string(), description: z.string() }

export const PointDescription = z.object({
  id: z.string(),
  title: z.string().optional(),
  kind: PointKind,
  description: z.string(),
  dataSchema: AnyObject,
  sample: AnyJson,
  within: z.array(z.string()).optional(),
  route: z.string().optional(),
  samplePath: z.string().optional(),
  sampleParams: z.record(z.string(), z.union([z.string(), z.array(z.string())])).optional(),
  guarded: z.boolean().optional(),
  allowWholePage: z.boolean().optional(),
  actions: z.array(z.object(described)).optional(),
  resultSchema: AnyObject.optional(),
  onFailure: z.enum(['skip', 'block']).optional(),
})

const Method = z.object({ ...described, inputSchema: AnyObject, outputSchema: AnyObject, sample: AnyJson })

export const Site = z
  .object({
    tenant: Tenant.pick({ id: true, slug: true, name: true, url: true }),
    limits: Limits,
    points: z.array(PointDescription),
    services: z.array(z.object({ ...described, methods: z.array(Method) })),
    components: z.array(z.object({ ...described, propsSchema: AnyObject, children: z.boolean() })),
    browserAllowed: z.boolean(),
  })
  .meta({ id: 'Site' })
export type Site = z.input<typeof Site>

export const AuditEntry = z
  .object({
    id: z.string(),
    at: Time,
    actor: z.string(),
    action: z.string().describe('Such as `plugin.upload`.'),
    subject: z.string(),
    details: AnyObject,
    tenant: z.string().nullable().describe('A slug. Null for a change to the platform or in a deleted tenant.'),
  })
  .meta({ id: 'AuditEntry' })
export type AuditEntry = z.input<typeof AuditEntry>
