import type { PointKind } from '../../../points/types.js'

interface KindWords {
  one: string
  many: string
  about: string
  /** What is live when no plugin is. */
  original: string
  /** How several plugins work together. */
  order?: string
}

export const KINDS: Record<PointKind, KindWords> = {
  page: {
    one: 'Page',
    many: 'Pages',
    about: 'A plugin stands in for the whole page, at the same address.',
    original: 'The original page',
  },
  slot: {
    one: 'Slot',
    many: 'Slots',
    about: 'Places within a page that plugins add to.',
    original: 'The original content',
    order: 'They are shown in this order. One that fails is left out.',
  },
  rule: {
    one: 'Rule',
    many: 'Rules',
    about: 'Checks and decisions that plugins take part in.',
    original: "The site's own rule",
    order: "They run in this order, after the site's own rule.",
  },
  event: {
    one: 'Event',
    many: 'Events',
    about: 'Things that happen, which plugins can react to.',
    original: 'No plugin listens',
    order: 'Each of them gets every event.',
  },
}
