import { z } from 'zod'
import { Time } from './common.js'

const Channel = z.enum(['hook', 'webhook'])

export const Channels = z.array(Channel).describe('Those that the host has set up.')

export const UnsentNotice = z
  .object({
    id: z.string(),
    type: z.string(),
    channel: Channel,
    tenant: z.string().nullable().describe('A slug.'),
    attempts: z.int(),
    error: z.string().nullable().describe('Why the last attempt failed. Null while one is under way.'),
    dueAt: Time.nullable().describe('When it is tried next. Null once it is given up.'),
    createdAt: Time,
  })
  .meta({ id: 'UnsentNotice' })
export type UnsentNotice = z.input<typeof UnsentNotice>
