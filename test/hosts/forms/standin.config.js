import { defineComponent, defineConfig } from 'standin'
import { z } from 'zod'
import { Fragile } from './components/fragile'
import * as points from './points'

export default defineConfig({
  points: Object.values(points),
  components: [
    defineComponent({
      name: 'Fragile',
      description: 'Throws in the place that its prop names',
      props: z.object({ breaks: z.string() }),
      component: Fragile,
    }),
  ],
  visitor({ headers }) {
    const id = headers.get('cookie')?.match(/user=([^;]*)/)?.[1]
    return id ? { id } : null
  },
})
