/** Notes where elements are made, if the trial asks for it. See `protocol/origins.ts`. */
import { LONGEST_ORIGIN, ORIGIN_SEPARATOR } from '../../protocol/origins.js'
import { PROGRAM_FILE } from '../../protocol/turn.js'

/** On the props of an element. As a symbol, it survives a spread and shows in no list of keys. */
const ORIGIN = Symbol('origin')
const FRAME = new RegExp(`${PROGRAM_FILE}:(\\d+:\\d+)`)

type Noted = { [ORIGIN]?: string }
type Named = { displayName?: string; name?: string; render?: Named; type?: Named }

/** `running` is the origin of the component that was called last. */
export const tracing = { isOn: false, running: '' }

let isInTemplate = false

function nameOf(type: unknown): string {
  if (typeof type === 'string') return type
  const { displayName, name, render, type: inner } = Object(type) as Named
  return `${displayName ?? name ?? (render || inner ? nameOf(render ?? inner) : '')}`
}

export function noteOrigin(type: unknown, props: object): void {
  // Without a frame of the plugin, the renderer itself is passing the props on.
  const place = FRAME.exec(new Error().stack ?? '')?.[1]
  if (!place) return
  const name = isInTemplate ? '' : nameOf(type).replace(/[^\w$.-]/g, '')
  const origin = `${name}@${place}${ORIGIN_SEPARATOR}${tracing.running}`
  Reflect.set(props, ORIGIN, origin.slice(0, LONGEST_ORIGIN))
}

/** `open` makes the elements of a template, and gives the props of its root. */
export function noteTemplateOrigin(open: () => object): void {
  isInTemplate = true
  noteOrigin('', open())
  isInTemplate = false
}

export function originOf(props: object): string {
  return (props as Noted)[ORIGIN] ?? ''
}
