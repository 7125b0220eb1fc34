/** Props as JSON. What they mean, and whether they are allowed, is for the host to say. */
import { ORIGIN_PROP, WARNING_ORIGIN } from '../../protocol/origins.js'
import type { WireProps, WireValue } from '../../protocol/tree.js'
import { isPlainObject, type Props, type Untrusted } from './element.js'
import { originOf, tracing } from './origins.js'
import { scope } from './scope.js'
import { warnings } from './warnings.js'

const NOT_ATTRIBUTES = new Set(['children', 'ref', 'suppressHydrationWarning', 'suppressContentEditableWarning'])

function wireValue(value: Untrusted): WireValue {
  switch (typeof value) {
    case 'string':
    case 'boolean':
      return value
    case 'number':
      return Number.isFinite(value) ? value : { number: `${value}` }
    case 'bigint':
      return value ? `${value}` : 0
    case 'object':
      // biome-ignore lint/style/useTemplate: like React, this asks `valueOf` before `toString`
      return value === null ? null : { object: '' + value }
    default:
      return null
  }
}

function wireStyle(style: Props): WireProps[string] {
  const values: Record<string, WireValue> = {}
  for (const name of Object.keys(style)) values[name] = wireValue(style[name])
  return { style: values }
}

/** A library gives the same few handlers to hundreds of elements, and one warning for each name is enough. */
const droppedHandlers = new Set<string>()

function warnOfHandler(name: string, origin: string): void {
  droppedHandlers.add(name)
  if (!/^on[A-Z]/.test(name)) return
  const fix = "Use it in a module that starts with 'use client', or in an island."
  warnings.add(`The handler ${name} was dropped, because it is outside browser code. ${fix}${WARNING_ORIGIN}${origin}`)
}

/** Null means that the prop is left out. */
export function wireProp(name: string, value: Untrusted, origin = ''): WireProps[string] {
  if (value == null || NOT_ATTRIBUTES.has(name)) return null
  if (typeof value === 'function') {
    if (name === 'action' || name === 'formAction') return { function: true }
    if (!scope.island && (origin || !droppedHandlers.has(name))) warnOfHandler(name, origin)
    return null
  }
  if (typeof value === 'boolean') return value
  if (typeof value !== 'object') return wireValue(value)
  if (name === 'style') return wireStyle(value)
  return name === 'dangerouslySetInnerHTML' && '__html' in value ? `${value.__html ?? ''}` : wireValue(value)
}

export function wireProps(props: Props): WireProps {
  const origin = tracing.isOn ? originOf(props) : ''
  const wire: WireProps = origin ? { [ORIGIN_PROP]: origin } : {}
  for (const name in props) {
    if (name === 'children') continue
    const value = props[name]
    if (typeof value === 'string') wire[name] = value
    else if (value != null && name !== 'ref') {
      const sent = wireProp(name, value, origin)
      if (sent !== null) wire[name] = sent
    }
  }
  return wire
}

/** The path of the first value that would not come out of JSON as it went in. A field may be undefined. */
export function findNonJson(value: Untrusted, path: string): string | undefined {
  const isScalar = value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)
  if (isScalar) return undefined
  const isList = Array.isArray(value)
  if (!isList && (!isPlainObject(value) || '$$typeof' in value)) return path
  for (const [key, item] of Object.entries(value)) {
    const found = item === undefined && !isList ? undefined : findNonJson(item, path ? `${path}.${key}` : key)
    if (found) return found
  }
  return undefined
}
