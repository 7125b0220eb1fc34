import type { Context } from '../plugin/types.js'
import { stringify, tell } from './bridge.js'

function readable(_key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return `${value}n`
  if (value instanceof Error) return String(value)
  if (value instanceof Map || value instanceof Set) return [...value]
  return value
}

/** Any value as one line of text. It never throws. */
export function show(value: unknown): string {
  try {
    if (typeof value === 'function') return `[Function ${value.name}]`
    if (typeof value !== 'object' || value instanceof Error) return String(value)
    return stringify(value, readable)
  } catch {
    return '[a value that cannot be shown]'
  }
}

function format([first, ...rest]: unknown[]): string {
  const head =
    typeof first === 'string'
      ? first.replace(/%[sdifoO]/g, (mark) => (rest.length ? show(rest.shift()) : mark))
      : show(first)
  return [head, ...rest.map(show)].join(' ')
}

function writer(level: string): (...values: unknown[]) => void {
  return (...values) => tell('log', level, values.length ? format(values) : '')
}

const levels = { debug: writer('debug'), info: writer('info'), warn: writer('warn'), error: writer('error') }

export const log: Context['log'] = Object.assign(writer('info'), levels)

const ignore = (): void => {}

export const console = {
  ...levels,
  log: levels.info,
  dir: levels.info,
  table: levels.info,
  trace: levels.debug,
  group: levels.info,
  groupCollapsed: levels.info,
  groupEnd: ignore,
  count: ignore,
  time: ignore,
  timeEnd: ignore,
  assert(holds: unknown, ...values: unknown[]): void {
    if (!holds) levels.error('Assertion failed', ...values)
  },
}
