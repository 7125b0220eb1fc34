import { DATE_GETTERS, DATE_SETTERS, DATE_TEXTS } from '../../protocol/date.js'

const METHODS = new Set([...DATE_SETTERS, ...DATE_TEXTS])

/** Answers guest/date.ts. `subject` is the text to parse or a date's time, and `args` holds numbers between commas. */
export function runDate(method: string, subject: string, args: string): unknown {
  if (method === 'parse') return Date.parse(subject)
  const numbers = args ? args.split(',', 7).map(Number) : []
  // Without arguments the constructor would read the clock.
  const [year = Number.NaN, month = 0, ...rest] = numbers
  if (method === 'fromFields') return new Date(year, month, ...rest).getTime()
  const date = new Date(Number(subject))
  const call = (name: string): unknown => Reflect.apply(Reflect.get(date, name), date, numbers)
  if (method === 'fields') return DATE_GETTERS.map(call)
  if (!METHODS.has(method)) throw new TypeError('There is no such method.')
  return call(method)
}
