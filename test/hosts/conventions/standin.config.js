import { cookies } from 'next/headers'
import { defineConfig } from 'standin'
import { bannerPoint, pagePoints } from './src/points'

export default defineConfig({
  points: [...pagePoints, bannerPoint],
  tenant: ({ hostname, headers }) => headers.get('x-team') ?? /^(\w+)\.localhost$/.exec(hostname)?.[1] ?? null,
  async visitor() {
    const id = (await cookies()).get('user')?.value
    return id ? { id } : null
  },
})
