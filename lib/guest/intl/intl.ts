import { INTL_METHODS, type IntlClass, LOCALE_FIELDS } from '../../protocol/intl.js'
import { askIntl, subjectOf } from './ask-intl.js'

/** These methods are bound, because code passes them on without their object, as in `list.sort(collator.compare)`. */
const BOUND = ['Collator.compare', 'DateTimeFormat.format', 'NumberFormat.format']

const subjects = new WeakMap<object, string>()

function construct(self: object, kind: string, locales: unknown, options: unknown): void {
  const subject = subjectOf(kind, locales, options)
  askIntl(subject, 'construct')
  subjects.set(self, subject)
}

function invoke<Value>(self: object, method: string, first?: unknown, second?: unknown): Value {
  const subject = subjects.get(self)
  if (!subject) throw new TypeError(`${method} was called without its Intl object.`)
  return askIntl(subject, method, first, second)
}

function defineMethod(kind: IntlClass, method: string): PropertyDescriptor {
  function value(this: object, first: unknown, second: unknown): unknown {
    return invoke(this, method, first, second)
  }
  if (!BOUND.includes(`${kind}.${method}`)) return { value, writable: true, configurable: true }
  return {
    configurable: true,
    get(this: object) {
      return value.bind(this)
    },
  }
}

function defineClass(kind: IntlClass): { prototype: object } {
  // A function, not a class: `Intl.DateTimeFormat()` works without `new`.
  function Formatter(this: object, locales?: unknown, options?: unknown): object {
    const self = new.target ? this : Object.create(Formatter.prototype)
    construct(self, kind, locales, options)
    return self
  }
  Formatter.supportedLocalesOf = (locales: unknown): string[] => askIntl(subjectOf(kind, locales), 'supportedLocalesOf')
  for (const method of [...INTL_METHODS[kind], 'resolvedOptions']) {
    Object.defineProperty(Formatter.prototype, method, defineMethod(kind, method))
  }
  Object.defineProperty(Formatter.prototype, Symbol.toStringTag, { value: `Intl.${kind}` })
  return Object.defineProperty(Formatter, 'name', { value: kind })
}

class Segmenter {
  static supportedLocalesOf(locales: unknown): string[] {
    return askIntl(subjectOf('Segmenter', locales), 'supportedLocalesOf')
  }

  constructor(locales?: unknown, options?: unknown) {
    construct(this, 'Segmenter', locales, options)
  }

  resolvedOptions(): object {
    return invoke(this, 'resolvedOptions')
  }

  segment(text: unknown): object {
    const input = String(text)
    const segments = invoke<{ segment: string; index: number }[]>(this, 'segment', input).map((found) => ({
      ...found,
      input,
    }))
    return {
      [Symbol.iterator]: () => segments.values(),
      containing: (at = 0) => segments.find(({ segment, index }) => index <= at && at < index + segment.length),
    }
  }
}

class Locale {
  static {
    for (const field of LOCALE_FIELDS) {
      Object.defineProperty(Locale.prototype, field, {
        get(this: Locale) {
          return invoke(this, field)
        },
      })
    }
  }

  constructor(tag: unknown, options?: unknown) {
    construct(this, 'Locale', tag, options)
  }

  maximize(): Locale {
    return new Locale(invoke(this, 'maximize'))
  }

  minimize(): Locale {
    return new Locale(invoke(this, 'minimize'))
  }

  toString(): string {
    return invoke(this, 'toString')
  }
}

const formatters = (Object.keys(INTL_METHODS) as IntlClass[]).filter((kind) => kind !== 'Segmenter')

export const intl = {
  ...Object.fromEntries(formatters.map((kind) => [kind, defineClass(kind)])),
  Segmenter,
  Locale,
  getCanonicalLocales: (locales: unknown): string[] => askIntl(subjectOf('Intl', locales), 'getCanonicalLocales'),
  supportedValuesOf: (key: string): string[] => askIntl(subjectOf('Intl'), 'supportedValuesOf', key),
}
