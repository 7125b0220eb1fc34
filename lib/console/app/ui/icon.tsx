import type { ReactNode } from 'react'

const CIRCLE = 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18Z'
const WINDOW = 'M5 4h14a2 2 0 0 1 2 2v12a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2V6a2 2 0 0 1 2-2Z'

/** Strokes on a grid of 24 by 24. */
const PATHS = {
  alert: 'M12 4 2.5 20h19L12 4ZM12 10.5v4M12 17.2v.1',
  back: 'm14 7-5 5 5 5',
  bold: 'M7 4h6a4 4 0 0 1 0 8H7V4ZM7 12h7a4 4 0 0 1 0 8H7v-8Z',
  book: 'M5 19V5a2 2 0 0 1 2-2h12v14H7a2 2 0 0 0 0 4h12M9 7.5h6',
  building: 'M5 21V4h10v17M15 10h4v11M3 21h18M9 8h2M9 12h2M9 16h2',
  check: `${CIRCLE}M8 12.5l2.7 2.7L16 9.5`,
  clock: `${CIRCLE}M12 7.5V12l3 2`,
  close: 'M6 6l12 12M18 6 6 18',
  code: 'm8 7-5 5 5 5M16 7l5 5-5 5M13.5 5l-3 14',
  copy: 'M9 9h11v11H9ZM5 15H4V4h11v1',
  database: 'M4 6c0-4 16-4 16 0s-16 4-16 0v12c0 4 16 4 16 0V6M4 12c0 4 16 4 16 0',
  down: 'M12 5v14M6 13l6 6 6-6',
  download: 'M12 4v11M7 10.5l5 5 5-5M4 20h16',
  event: 'M13 3 5 13.5h6L11 21l8-10.5h-6V3Z',
  external: 'M14 4h6v6M20 4l-9 9M18 14v6H4V6h6',
  eye: 'M2 12c5-9.5 15-9.5 20 0-5 9.5-15 9.5-20 0ZM12 9a3 3 0 1 0 0 6 3 3 0 0 0 0-6Z',
  globe: `${CIRCLE}M3 12h18M12 3c-5 5-5 13 0 18 5-5 5-13 0-18Z`,
  heading: 'M6 4v16M18 4v16M6 12h12',
  image: `${WINDOW}M3 17l5-5 4 4 3-3 6 6M15.5 8.5v.1`,
  info: `${CIRCLE}M12 11v5M12 7.8v.1`,
  italic: 'M10 4h8M6 20h8M14 4l-4 16',
  key: 'M8 11a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9ZM11.3 12.3 20 3.5M16.5 7l3 3',
  leave: 'M10 4H5v16h5M10 12h11M17 8l4 4-4 4',
  link: 'm9.5 14.5 5-5M11 7l2-2a4.2 4.2 0 0 1 6 6l-2 2M13 17l-2 2a4.2 4.2 0 0 1-6-6l2-2',
  list: 'M9 6h11M9 12h11M9 18h11M4 6h1M4 12h1M4 18h1',
  menu: 'M4 7h16M4 12h16M4 17h16',
  numbers: 'M11 6h9M11 12h9M11 18h9M4 5l2-1v6M4 15c1-2 4-1 3 1l-3 4h3.5',
  page: `${WINDOW}M3 9h18`,
  people:
    'M9 4a3.5 3.5 0 1 0 0 7 3.5 3.5 0 0 0 0-7ZM2.5 20c0-7 13-7 13 0M16 4.3c3.3 1.2 3.3 5.2 0 6.4M18.5 15.3c2 .8 3 2.4 3 4.7',
  person: 'M12 4a4 4 0 1 0 0 8 4 4 0 0 0 0-8ZM4.5 21c0-7.5 15-7.5 15 0',
  plus: 'M12 5v14M5 12h14',
  pulse: 'M3 12h4l2.5-7 5 14 2.5-7h4',
  rule: 'M12 3 4.5 6v6c0 4.5 3 7.5 7.5 9 4.5-1.5 7.5-4.5 7.5-9V6L12 3ZM9 12l2.2 2.2L15.2 10',
  search: 'M11 4.5a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13ZM16 16l4 4',
  sliders: 'M4 7h10M18 7h2M14 4.5v5M4 17h2M10 17h10M10 14.5v5',
  slot: `${WINDOW}M7 12h10v4H7Z`,
  undo: 'M8 5 4 9l4 4M4 9h10.5a5.5 5.5 0 0 1 0 11H10',
  up: 'M12 19V5M6 11l6-6 6 6',
  upload: 'M12 16V5M7 9.5l5-5 5 5M4 20h16',
}

export type IconName = keyof typeof PATHS

export function Icon({ name }: { name: IconName }): ReactNode {
  return (
    <svg className="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path
        d={PATHS[name]}
        fill="none"
        stroke="currentColor"
        strokeWidth={1.75}
        strokeLinecap="round"
        strokeLinejoin="round"
      />
    </svg>
  )
}
