import { z } from 'zod'
import { defineEvent, definePage, defineRule, defineSlot } from '../../../lib/points/define.js'

/** `mode` lets a plugin behave on the sample data, so that it is accepted, and misbehave later. */
const data = z.object({ mode: z.string() })
const common = { description: 'For tests', data, sample: { mode: 'sample' } }

export const home = definePage({ ...common, id: 'home', route: '/', load: () => ({ mode: 'live' }) })

export const aside = defineSlot({
  id: 'aside',
  description: 'For tests',
  data: z.object({ mode: z.string(), product: z.object({ kind: z.string(), tags: z.array(z.string()) }).optional() }),
  sample: { mode: 'sample' },
})

export const advice = defineRule({
  ...common,
  id: 'advice',
  result: z.object({ text: z.string() }),
  onFailure: 'skip',
  builtIn: () => ({ text: 'built in' }),
})

export const gate = defineRule({ ...common, id: 'gate', result: z.object({ ok: z.boolean() }), onFailure: 'block' })

const price = z.object({ cents: z.int().min(0) })

export const pricing = defineRule({
  id: 'pricing',
  description: 'For tests',
  data: price,
  sample: { cents: 10_000 },
  result: z.object({ cents: z.number() }),
  onFailure: 'skip',
  builtIn: ({ data }) => ({ cents: data.cents + 100 }),
})

export const placed = defineEvent({ ...common, id: 'placed' })

export const points = [home, aside, advice, gate, pricing, placed]
