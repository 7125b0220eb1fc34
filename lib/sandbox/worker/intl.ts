import { LRUCache } from 'lru-cache'
import { isObject } from '../../common/json.js'
import { INTL_METHODS, type IntlClass, LOCALE_FIELDS } from '../../protocol/intl.js'
import type { UseSource } from './intake.js'

type Method = (first?: unknown, second?: unknown) => unknown
type Locales = string | string[] | undefined

interface Subject {
  /** A name that is not here cannot be called, whatever the object behind it has. */
  methods: Map<string, Method>
  /**
   * V8 does not count ICU's memory, and would put off collecting dropped formatters. This buffer makes it count some.
   */
  ballast?: ArrayBuffer
}

const FORMATTER_BYTES = 64 * 1024

/** Formatters hold nothing of what they format, so tenants can share them. */
const subjects = new LRUCache<string, Subject>({ max: 128 })

function formatterMethods(kind: IntlClass, locales: Locales, options: unknown): Record<string, Method> {
  const Formatter = Intl[kind] as unknown as {
    new (locales: Locales, options: unknown): Record<string, Method>
    supportedLocalesOf(locales: Locales): string[]
  }
  let made: Record<string, Method> | undefined
  const formatter = (): Record<string, Method> => {
    made ??= new Formatter(locales, options)
    return made
  }
  const methods: Record<string, Method> = {
    construct: () => void formatter(),
    supportedLocalesOf: () => Formatter.supportedLocalesOf(locales),
  }
  for (const name of [...INTL_METHODS[kind], 'resolvedOptions']) {
    methods[name] = (first, second) => {
      const value = formatter()[name]?.(first, second)
      return name === 'segment' ? withoutInput(value as Intl.Segments) : value
    }
  }
  return methods
}

function withoutInput(segments: Intl.Segments): object[] {
  return Array.from(segments, ({ segment, index, isWordLike }) => ({ segment, index, isWordLike }))
}

function localeMethods(locale: Intl.Locale): Record<string, Method> {
  return {
    ...Object.fromEntries(LOCALE_FIELDS.map((field) => [field, () => Reflect.get(locale, field)])),
    construct() {},
    toString: () => String(locale),
    maximize: () => String(locale.maximize()),
    minimize: () => String(locale.minimize()),
  }
}

function plainFunctions(locales: Locales): Record<string, Method> {
  return {
    getCanonicalLocales: () => Intl.getCanonicalLocales(locales),
    supportedValuesOf: (key) => Intl.supportedValuesOf(key as 'currency'),
    toLocaleLowerCase: (text) => String(text).toLocaleLowerCase(locales),
    toLocaleUpperCase: (text) => String(text).toLocaleUpperCase(locales),
  }
}

function methodsOf(json: string): Record<string, Method> {
  const { kind, locales, options } = JSON.parse(json)
  if (Object.hasOwn(INTL_METHODS, kind)) return formatterMethods(kind, locales, options)
  return kind === 'Locale' ? localeMethods(new Intl.Locale(locales, options)) : plainFunctions(locales)
}

function decode(value: unknown): unknown {
  if (!isObject(value)) return value
  return typeof value.bigint === 'string' ? BigInt(value.bigint) : Number(value.number)
}

function findMethod(subjectJson: string, name: string): Method {
  let subject = subjects.get(subjectJson)
  if (!subject) {
    subject = { methods: new Map(Object.entries(methodsOf(subjectJson))), ballast: new ArrayBuffer(FORMATTER_BYTES) }
    subjects.set(subjectJson, subject)
  }
  const method = subject.methods.get(name)
  if (!method) throw new TypeError('There is no such method.')
  return method
}

export function runIntl(subjectJson: string, method: string, argsJson: string, use: UseSource): { value: unknown } {
  const { first, second } = JSON.parse(argsJson)
  // Given no date, a DateTimeFormat formats the present.
  if (first === undefined && method.startsWith('format')) use('clock')
  return { value: findMethod(subjectJson, method)(decode(first), decode(second)) }
}

export function compare(subjectJson: string, first: string, second: string): unknown {
  return findMethod(subjectJson, 'compare')(first, second)
}

/** The first use of ICU in a process takes tens of milliseconds, which are not to be charged to a guest. */
export function warmUpIntl(): void {
  new Date().toLocaleString()
  Math.PI.toLocaleString()
}
