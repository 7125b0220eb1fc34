import { z } from 'zod'
import { Figures } from './activity.js'
import { AnyObject, Time } from './common.js'
import { OffSwitch } from './switches.js'
import { PointDescription } from './tenants.js'

export const Choice = z
  .strictObject({
    name: z.string().min(1).max(200),
    shared: z.boolean().optional().describe("True for the platform's plugin of that name."),
    version: z
      .union([z.int().min(1), z.literal('latest')], 'must be a version number or "latest"')
      .optional()
      .describe('Left out, the newest version is pinned, and a shared plugin follows the latest.'),
    settings: AnyObject.optional().describe('A secret setting that is left out keeps its value.'),
    grant: z.array(z.string().max(300)).max(100).optional(),
  })
  .meta({ id: 'Choice' })
export type Choice = z.input<typeof Choice>

export const Choices = z.array(Choice).max(50)
export const Revision = z.int().min(0).optional().describe("The point's revision as last read. A stale one gets 409.")
export const Percent = z.int().min(0).max(100)

export const SitePath = z
  .string()
  .max(2000)
  .regex(/^\/(?![/\\])[^\s\p{Cc}]*$/u, 'must be a path such as "/products"')
  .describe("The page to open. The default is the point's sample path.")

export const ChosenPlugin = z
  .object({
    name: z.string(),
    shared: z.literal(true).optional().describe("Set for a plugin of the platform's."),
    version: z.int(),
    followsLatest: z.boolean(),
    settings: AnyObject.describe('Without the secret ones.'),
    secrets: z.array(z.string()).describe('The names of the secret settings that have a value.'),
    grant: z.array(z.string()),
  })
  .meta({ id: 'ChosenPlugin' })
export type ChosenPlugin = z.input<typeof ChosenPlugin>

export const Health = z
  .object({
    state: z.enum(['healthy', 'failing', 'suspended']),
    retryAt: Time.nullable().describe('When a suspended version is tried again.'),
    reason: z.string().nullable().describe('The failure that suspended it.'),
  })
  .meta({ id: 'Health' })
export type Health = z.input<typeof Health>

export const ActivePlugin = ChosenPlugin.extend({
  heldBack: z
    .object({ version: z.int(), reason: z.string() })
    .nullable()
    .describe('A newer version that `latest` does not follow until an admin activates it.'),
  health: Health,
  off: OffSwitch.nullable().describe('The switch that keeps it from running.'),
}).meta({ id: 'ActivePlugin' })
export type ActivePlugin = z.input<typeof ActivePlugin>

export const Schedule = z
  .object({ id: z.string(), at: Time, plugins: z.array(ChosenPlugin), createdBy: z.string() })
  .meta({ id: 'Schedule' })
export type Schedule = z.input<typeof Schedule>

export const Point = PointDescription.extend({
  revision: z.int().describe('Grows with each change. 0 before the first.'),
  off: OffSwitch.nullable().describe('Set while the point is switched off.'),
  plugins: z.array(ActivePlugin).describe('Empty when the original is live.'),
  previous: z.array(ChosenPlugin).nullable().describe('What a rollback makes live. Null when there is none.'),
  rollout: z
    .object({
      percent: Percent,
      plugins: z.array(ActivePlugin),
      startedAt: Time,
      figures: z.object({ stable: Figures, rollout: Figures }).nullable().describe('Both sides since it began.'),
    })
    .nullable(),
  schedules: z.array(Schedule),
}).meta({ id: 'Point' })
export type Point = z.input<typeof Point>
