import { defineSlot } from 'standin'

export const siteHeaderPoint = defineSlot({
  id: 'site.header',
  title: 'Header',
  description: 'The logo and the menu at the top of every page',
})
