import { cookies } from 'next/headers'
import { defineComponent, defineConfig } from 'standin'
import { z } from 'zod'
import { purged } from './src/parts/cdn'
import { bannerPoint, pagePoints } from './src/points'

const Greeting = async () => (await cookies()).get('user')?.value

export default defineConfig({
  points: [...pagePoints, bannerPoint],
  components: [
    defineComponent({
      name: 'Greeting',
      description: 'The visitor',
      props: z.object({}),
      elements: [],
      component: Greeting,
    }),
  ],
  cdn: { seconds: 600, purge: (stale) => purged().push(...stale) },
  tenant: ({ hostname, headers }) => headers.get('x-team') ?? /^(\w+)\.localhost$/.exec(hostname)?.[1] ?? null,
  async visitor() {
    const id = (await cookies()).get('user')?.value
    return id ? { id } : null
  },
})
