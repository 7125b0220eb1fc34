import { cookies } from 'next/headers'
import { redirect } from 'next/navigation'
import { definePage, defineSlot } from 'standin'

const ROUTES = `/plain /live /tabs/one /tabs/two /blog/[slug] /[slug] /stock/[id] /shelf/[id] /album/pic/[id] /listed/[id]
  /slow /streamed /docs/[[...slug]] /files/[...path] /grouped /ends/[how] /options /strict /forced /client /form /slotted`

const open = ROUTES.split(/\s+/).map((route) =>
  definePage({ id: route.match(/\w+/g).join('-'), route, description: `The page at ${route}`, allowWholePage: true }),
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
