import { z } from 'zod'
import { Time } from './common.js'

export const Media = z
  .object({
    name: z.string(),
    url: z.string().describe("A path on the tenant's site. It is the value of an image or font setting."),
    filename: z.string(),
    contentType: z.string(),
    bytes: z.int().describe('As it is stored, without its metadata.'),
    createdAt: Time,
    createdBy: z.string(),
  })
  .meta({ id: 'Media' })
export type Media = z.input<typeof Media>
