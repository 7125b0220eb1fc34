/** QuickJS has these methods, and silently ignores their locale. */
import { askIntl, subjectOf } from './ask-intl.js'

type Options = Record<string, unknown>

const DATE = { year: 'numeric', month: 'numeric', day: 'numeric' }
const TIME = { hour: 'numeric', minute: 'numeric', second: 'numeric' }
const DATE_FIELDS = ['weekday', ...Object.keys(DATE)]
const TIME_FIELDS = ['dayPeriod', ...Object.keys(TIME), 'fractionalSecondDigits']

/** The `defaults` apply unless the options choose a style or one of `fields`. */
function dateMethod(fields: string[], defaults: Options, refused?: string): object {
  return function (this: Date, locales?: unknown, options: Options = {}): string {
    if (Number.isNaN(this.getTime())) return 'Invalid Date'
    if (refused && options[refused] !== undefined) throw new TypeError(`Invalid option : ${refused}`)
    const chosen = [...fields, 'dateStyle', 'timeStyle'].some((field) => options[field] !== undefined)
    return askIntl(subjectOf('DateTimeFormat', locales, chosen ? options : { ...options, ...defaults }), 'format', this)
  }
}

function formatNumber(this: number | bigint, locales?: unknown, options?: Options): string {
  return askIntl(subjectOf('NumberFormat', locales, options), 'format', this)
}

type Localizable = { toLocaleString(locales: unknown, options: unknown): string } | null | undefined

function formatList(this: ArrayLike<Localizable>, locales?: unknown, options?: Options): string {
  return Array.from(this, (item) => item?.toLocaleString(locales, options)).join(',')
}

const stringMethods = {
  localeCompare(this: string, other: unknown, locales?: unknown, options?: Options): number {
    return askIntl(subjectOf('Collator', locales, options), 'compare', this, other)
  },
  toLocaleLowerCase(this: string, locales?: unknown): string {
    if (locales === undefined) return this.toLowerCase()
    return askIntl(subjectOf('Intl', locales), 'toLocaleLowerCase', String(this))
  },
  toLocaleUpperCase(this: string, locales?: unknown): string {
    if (locales === undefined) return this.toUpperCase()
    return askIntl(subjectOf('Intl', locales), 'toLocaleUpperCase', String(this))
  },
}

const dateMethods = {
  toLocaleString: dateMethod([...DATE_FIELDS, ...TIME_FIELDS], { ...DATE, ...TIME }),
  toLocaleDateString: dateMethod(DATE_FIELDS, DATE, 'timeStyle'),
  toLocaleTimeString: dateMethod(TIME_FIELDS, TIME, 'dateStyle'),
}

export const localeMethods: [prototype: object, methods: object][] = [
  [String.prototype, stringMethods],
  [Date.prototype, dateMethods],
  [Number.prototype, { toLocaleString: formatNumber }],
  [BigInt.prototype, { toLocaleString: formatNumber }],
  [Array.prototype, { toLocaleString: formatList }],
  [Object.getPrototypeOf(Uint8Array.prototype), { toLocaleString: formatList }],
]
