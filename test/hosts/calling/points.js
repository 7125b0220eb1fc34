import { defineEvent, definePage, defineRule } from 'standin'
import { z } from 'zod'

export const home = definePage({ id: 'home', route: '/', description: 'The front page' })
export const account = definePage({ id: 'account', route: '/account', description: 'Guarded', access: () => true })
export const check = defineRule({ id: 'check', description: 'Blocks', result: z.boolean(), onFailure: 'block' })
export const price = defineRule({
  id: 'price',
  description: 'May be skipped',
  data: z.object({ cents: z.number() }),
  sample: { cents: 1 },
  result: z.object({ cents: z.number() }),
  onFailure: 'skip',
})
export const placed = defineEvent({ id: 'placed', description: 'An order' })
