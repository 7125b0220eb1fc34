import { defineSlot } from 'standin'

export const siteThemePoint = defineSlot({
  id: 'site.theme',
  title: 'Name, logo and colours',
  description: "The shop's name, logo, colours, fonts and browser icon, on every page",
})
