/**
 * QuickJS is an hour off around clock changes, rounds historical offsets to minutes, and parses fewer formats than Node.
 * So the worker computes everything about a `Date` that depends on the time zone or on parsing.
 */
import { DATE_GETTERS, DATE_SETTERS, DATE_TEXTS } from '../protocol/date.js'
import { ask } from './bridge.js'

const EngineDate = Date
const { getTime, setTime } = Date.prototype

/** JSON has no NaN, so an invalid date comes back as null. */
const askTime = (method: string, subject: string, numbers: number[] = []): number =>
  ask<number | null>('date', method, subject, numbers.join()) ?? Number.NaN

const toNumbers = (values: unknown[]): number[] => values.map((value) => +(value as number))

/** Code usually reads several fields of one date in a row, and one answer holds them all. */
let lastRead = { time: Number.NaN, fields: [] as number[] }

function localField(time: number, index: number): number {
  if (Number.isNaN(time)) return time
  if (time !== lastRead.time) lastRead = { time, fields: ask('date', 'fields', `${time}`) }
  return lastRead.fields[index] as number
}

function parse(text: unknown): number {
  return askTime('parse', `${text}`)
}

const isPrimitive = (value: unknown): boolean => Object(value) !== value

/** The language's own conversion, which does not say beforehand whether it wants a number or text. */
function toPrimitive(value: unknown): unknown {
  if (isPrimitive(value)) return value
  const object = value as Record<string | symbol, ((hint?: string) => unknown) | undefined>
  for (const method of object[Symbol.toPrimitive] ? [Symbol.toPrimitive] : ['valueOf', 'toString']) {
    const result = typeof object[method] === 'function' ? object[method]('default') : object
    if (isPrimitive(result)) return result
  }
  throw new TypeError('Cannot convert object to primitive value')
}

function timeOf(args: unknown[]): unknown {
  if (args.length === 0) return EngineDate.now()
  if (args.length > 1) return askTime('fromFields', '', toNumbers(args.slice(0, 7)))
  if (args[0] instanceof EngineDate) return args[0]
  const value = toPrimitive(args[0])
  return typeof value === 'string' ? parse(value) : value
}

function LocalDate(...args: unknown[]): unknown {
  if (!new.target) return new EngineDate().toString()
  return Reflect.construct(EngineDate, [timeOf(args)], new.target)
}

export const dateConstructor = Object.defineProperties(LocalDate, {
  name: { value: 'Date' },
  length: { value: 7 },
  prototype: { value: EngineDate.prototype, writable: false },
})

export const dateFunctions = { now: EngineDate.now, UTC: EngineDate.UTC, parse }

export const dateMethods: Record<string, unknown> = { constructor: dateConstructor }

for (const [index, name] of DATE_GETTERS.entries()) {
  dateMethods[name] = function (this: Date): number {
    return localField(getTime.call(this), index)
  }
}

for (const name of DATE_SETTERS) {
  dateMethods[name] = function (this: Date, ...args: unknown[]): number {
    return setTime.call(this, askTime(name, `${getTime.call(this)}`, toNumbers(args.slice(0, 4))))
  }
}

for (const name of DATE_TEXTS) {
  dateMethods[name] = function (this: Date): string {
    return ask('date', name, `${getTime.call(this)}`)
  }
}
