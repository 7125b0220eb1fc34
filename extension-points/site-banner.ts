import { defineSlot } from 'standin'

export const siteBannerPoint = defineSlot({
  id: 'site.banner',
  title: 'Banner',
  description: 'The strip above the header of every page',
})
