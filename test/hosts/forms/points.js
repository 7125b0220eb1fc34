import { cookies } from 'next/headers'
import { redirect } from 'next/navigation'
import { definePage, defineSlot } from 'standin'
import { z } from 'zod'

const actions = {
  signIn: {
    description: 'Signs in, and goes to the field next if there is one',
    async run({ form }) {
      const jar = await cookies()
      jar.set('user', form.get('user'))
      if (form.get('next')) redirect(form.get('next'))
    },
  },
  refuse: { description: 'Refuses every form', run: () => ({ error: 'Not like that.' }) },
  check: {
    description: 'Finds fault with single fields',
    run: ({ form }) => ({
      fieldErrors: {
        city: form.get('city') ? undefined : ['Name a <city>.'],
        size: 'Sold out.',
        absent: 'Add a photo.',
      },
    }),
  },
}

export const pagePoint = definePage({ id: 'page', route: '/page', description: 'A page with forms', actions })
export const otherPoint = definePage({ id: 'other', route: '/other', description: 'A page with no actions' })
export const quietPoint = definePage({ id: 'quiet', route: '/quiet', description: 'It sends no referrer', actions })
export const payPoint = definePage({
  id: 'pay',
  route: '/pay',
  description: 'A payment site may post here',
  allowPostsFrom: ['https://pay.example'],
})
export const membersPoint = definePage({
  id: 'members',
  route: '/members',
  description: 'For those who are not banned',
  access: async ({ user }) => user !== null && !(await cookies()).has('banned'),
})

export const bannerPoint = defineSlot({ id: 'banner', description: 'Above every page' })
export const itemPoint = defineSlot({
  id: 'item',
  description: 'Beside each item of a list',
  data: z.object({ name: z.string() }),
  sample: { name: 'Sample' },
  actions: { reserve: { description: 'Never succeeds', run: ({ data }) => ({ error: `${data.name} is taken.` }) } },
})
