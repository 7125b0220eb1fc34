import { definePage } from 'standin'

export const homePoint = definePage({ id: 'home', route: '/[locale]', description: 'The front page' })
export const docsPoint = definePage({ id: 'docs', route: '/[locale]/docs/[[...slug]]', description: 'A manual page' })
