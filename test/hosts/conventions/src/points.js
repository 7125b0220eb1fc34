import { cookies } from 'next/headers'
import { redirect } from 'next/navigation'
import { definePage, defineSlot } from 'standin'
import { z } from 'zod'
import { stockLevel } from './parts/stock'

const ROUTES = `/plain /live /tabs/one /tabs/two /blog/[slug] /[slug] /stock/[id] /shelf/[id] /album/pic/[id] /listed/[id]
  /slow /streamed /docs/[[...slug]] /files/[...path] /grouped /ends/[how] /options /strict /forced /client /form /slotted
  /guide/[lang]`

const level = {
  data: z.object({ level: z.number(), user: z.string().optional() }),
  sample: { level: 1 },
}
const DATA = {
  '/options': { ...level, staticData: true, load: () => ({ level: stockLevel() }) },
  '/tabs/one': { ...level, load: ({ user }) => ({ level: stockLevel(), user: user?.id }) },
}

const open = ROUTES.split(/\s+/).map((route) =>
  definePage({
    id: route.match(/\w+/g).join('-'),
    route,
    description: `The page at ${route}`,
    allowWholePage: true,
    ...DATA[route],
  }),
)

const guarded = definePage({
  id: 'guarded',
  route: '/guarded',
  description: 'A page for those who are signed in',
  access: ({ user, query }) => user !== null || (!query.has('hide') && redirect('/plain')),
  accessWithoutTenant: async () => (await cookies()).has('user'),
})

export const pagePoints = [...open, guarded]
export const pointAt = (route) => pagePoints.find((point) => point.route === route)
export const bannerPoint = defineSlot({ id: 'banner', description: 'Above the page' })
