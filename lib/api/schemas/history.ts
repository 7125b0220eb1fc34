import { z } from 'zod'
import { AnyJson, Time } from './common.js'
import { ChosenPlugin } from './points.js'

export const PluginChange = z
  .object({
    name: z.string(),
    shared: ChosenPlugin.shape.shared,
    from: z.int().nullable().describe('The version before. Null for a plugin that was added.'),
    to: z.int().nullable().describe('Null for a plugin that was removed.'),
    followsLatest: z.boolean().optional().describe('Set when it started or stopped following the latest version.'),
    place: z.int().optional().describe('Its new place in the list, from 1, when the order changed.'),
    settings: z
      .array(z.object({ name: z.string(), from: AnyJson.optional(), to: AnyJson.optional() }))
      .describe("A value that is missing is the setting's default."),
    secrets: z.array(z.object({ name: z.string(), change: z.enum(['set', 'changed', 'removed']) })),
    granted: z.array(z.string()),
    withdrawn: z.array(z.string()),
  })
  .meta({ id: 'PluginChange' })

export const State = z
  .object({
    revision: z.int().describe('The last revision of the point at which it was live. Paths name the state by it.'),
    live: z.boolean(),
    madeBy: z.string().nullable().describe('Null for the first state, and where it was not recorded.'),
    madeAt: Time.nullable(),
    plugins: z.array(ChosenPlugin).describe('Empty for the original.'),
    changes: z.array(PluginChange).nullable().describe('How it differs from the state before. Null for the oldest.'),
  })
  .meta({ id: 'State' })
export type State = z.input<typeof State>
