import type { ReactNode } from 'react'

/** The console's words are English, so its dates and numbers are too: in the reader's own variety, if they have one. */
const LOCALE = navigator.languages.find((language) => /^en(-[A-Z]{2})?$/.test(language)) ?? 'en'

const UNITS: [Intl.RelativeTimeFormatUnit, ms: number][] = [
  ['day', 86_400_000],
  ['hour', 3_600_000],
  ['minute', 60_000],
]

export function count(value: number): string {
  return value.toLocaleString(LOCALE, { maximumFractionDigits: 1 })
}

export function plural(value: number, noun: string): string {
  return `${count(value)} ${noun}${value === 1 ? '' : 's'}`
}

export function percent(part: number, whole: number): string {
  return whole ? `${count((100 * part) / whole)}%` : '–'
}

export function milliseconds(value: number | null): string {
  return value === null ? '–' : `${count(value)} ms`
}

export function bytes(value: number): string {
  if (value < 1024) return plural(value, 'byte')
  return value < 1024 ** 2 ? `${count(value / 1024)} KiB` : `${count(value / 1024 ** 2)} MiB`
}

export function dateTime(
  at: string | number,
  options: Intl.DateTimeFormatOptions = { dateStyle: 'medium', timeStyle: 'short' },
): string {
  return new Date(at).toLocaleString(LOCALE, options)
}

/** The API's messages give times in UTC, as ISO 8601. This puts them in the reader's own time zone. */
export function withLocalTimes(message: string): string {
  const options = { day: 'numeric', month: 'short', year: 'numeric', hour: '2-digit', minute: '2-digit' } as const
  return message.replace(/(?<!["\w])\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z/g, (at) =>
    dateTime(at, { ...options, timeZoneName: 'short' }),
  )
}

function relative(at: string): string {
  const ahead = Date.parse(at) - Date.now()
  const unit = UNITS.find(([, ms]) => Math.abs(ahead) >= ms)
  if (!unit) return ahead > 5000 ? 'within a minute' : 'just now'
  return new Intl.RelativeTimeFormat(LOCALE).format(Math.round(ahead / unit[1]), unit[0])
}

/** "5 minutes ago", or with `exact` the date and time to the second. */
export function Time({ at, exact }: { at: string; exact?: boolean }): ReactNode {
  const full = dateTime(at, { dateStyle: 'medium', timeStyle: 'medium' })
  return (
    <time dateTime={at} title={full}>
      {exact ? full : relative(at)}
    </time>
  )
}

/** "Café Noir" gives "cafe-noir". */
export function slugify(text: string): string {
  const words = text
    .normalize('NFKD')
    .replace(/\p{M}|['’]/gu, '')
    .toLowerCase()
    .match(/[a-z0-9]+/g)
  return words?.join('-') ?? ''
}

/** `accentColor`, `accent_color` and `accent-color` give "Accent color". */
export function humanize(name: string): string {
  const words = name
    .replace(/([a-z0-9])([A-Z])/g, '$1 $2')
    .replace(/[-_.]+/g, ' ')
    .trim()
    .toLowerCase()
  return words.charAt(0).toUpperCase() + words.slice(1) || name
}

/** Text as it is, and anything else as JSON. */
export function plainText(value: unknown): string {
  return typeof value === 'string' ? value : (JSON.stringify(value) ?? '')
}
