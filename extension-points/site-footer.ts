import { defineSlot } from 'standin'

export const siteFooterPoint = defineSlot({
  id: 'site.footer',
  title: 'Footer',
  description: 'The text and links at the bottom of every page',
})
