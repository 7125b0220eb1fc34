import { definePage } from 'standin'

export const homePoint = definePage({
  id: 'home',
  title: 'Home page',
  route: '/',
  description: 'The front page of the shop',
  allowWholePage: true,
})
