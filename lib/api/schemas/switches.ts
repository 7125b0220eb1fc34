import { z } from 'zod'
import { Time } from './common.js'

export const Reason = z
  .string()
  .trim()
  .max(500)
  .regex(/^[\P{Cc}\n\r\t]*$/u, 'must not contain control characters')
  .nullish()
  .describe('Why it is off. Tenants see it.')

export const OffSwitch = z
  .object({
    kind: z
      .enum(['point', 'shared', 'plugin'])
      .describe('`point` and `shared` hold for every tenant, `plugin` for one.'),
    name: z
      .string()
      .describe("The point's id, or the plugin's name. A tenant's use of a shared plugin is `shared:<name>`."),
    reason: z.string().nullable(),
    createdAt: Time,
  })
  .meta({ id: 'OffSwitch' })
export type OffSwitch = z.input<typeof OffSwitch>

export const SwitchState = z
  .object({
    off: OffSwitch.nullable().describe('Null while it is on.'),
    tenants: z.int().describe('How many tenants have something active that the switch stops.'),
    blockingRules: z.array(z.string()).describe('The blocking rules that go unchecked while it is off.'),
    consequences: z.array(z.string()).describe('What being off means, a sentence for each point.'),
  })
  .meta({ id: 'SwitchState' })
export type SwitchState = z.input<typeof SwitchState>

export const ListedSwitch = OffSwitch.extend({
  tenant: z.string().nullable().describe('A slug. Null for a switch that holds for every tenant.'),
  createdBy: z.string(),
}).meta({ id: 'ListedSwitch' })
export type ListedSwitch = z.input<typeof ListedSwitch>
