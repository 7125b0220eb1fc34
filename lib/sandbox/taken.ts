/** What a guest may take in, what it took, and what follows from that. The main thread and the workers share this. */
import type { Limits } from '../common/limits.js'
import type { Obstacle, ReuseReport } from '../common/reuse.js'
import type { GuestInput } from '../protocol/call.js'
import { HEADER_INPUT, ID_PREFIXES, type InputName, type Inputs, idDigits } from '../protocol/inputs.js'
import type { SourcePlace } from '../protocol/tree.js'

/** What a guest can learn from, apart from its inputs. */
export type Source = Obstacle | 'storage'

/** All that one call took in, as the worker saw it. */
export interface Taken {
  /** Names of inputs, in the order in which they were taken. */
  inputs: string[]
  sources: Source[]
  /** Where in the uploaded file a source was first used. Only a call with `locate` has them. */
  places?: Partial<Record<Source, SourcePlace>>
}

/**
 * A render that used these sources can still be reused for its entry's `reuseSeconds`. One that called a service never
 * can, because a service knows who the visitor is.
 */
const TIME_BOUND: Source[] = ['clock', 'random', 'fetch']

const ONCE_FACTOR = 20

export function encodeInputs({ data, user, request, ids }: GuestInput): Inputs {
  const inputs: Inputs = {
    data: JSON.stringify(data),
    user: JSON.stringify(user),
    ids: `"${ids ?? idDigits(Math.floor(Math.random() * ID_PREFIXES))}"`,
  }
  for (const [name, value] of Object.entries(request ?? {})) inputs[name as InputName] = JSON.stringify(value)
  return inputs
}

/** Gives the JSON of one input. The guest chooses the name, so it may be any text. */
export function readInput(inputs: Inputs, name: string): string | undefined {
  if (!name.startsWith(HEADER_INPUT)) return Object.hasOwn(inputs, name) ? inputs[name as InputName] : undefined
  const headers = JSON.parse(inputs.headers ?? '{}')
  const header = name.slice(HEADER_INPUT.length)
  return Object.hasOwn(headers, header) ? JSON.stringify(headers[header]) : undefined
}

/** The inputs that can differ between visitors. */
export function visitorInputs({ inputs }: Taken): string[] {
  return inputs.filter((name) => name !== 'ids')
}

/** The first source that prevents reuse, if there is one. */
export function obstacleOf({ sources }: Taken, hasSeconds: boolean): Obstacle | undefined {
  return sources.find(
    (source): source is Obstacle => source !== 'storage' && !(hasSeconds && TIME_BOUND.includes(source)),
  )
}

/** Whether the result is good only for the seconds that its entry declares. */
export function isTimeBound({ sources }: Taken): boolean {
  return sources.some((source) => TIME_BOUND.includes(source))
}

/** Whether a render that took this serves every visitor, and so is done once. */
export function isDoneOnce(taken: Taken, hasSeconds: boolean): boolean {
  return !visitorInputs(taken).length && !obstacleOf(taken, hasSeconds)
}

/** Describes for an author whether a render is reused. `seconds` is the entry's `reuseSeconds`. */
export function reportReuse(taken: Taken, seconds: number | undefined): ReuseReport {
  const source = obstacleOf(taken, seconds !== undefined)
  const asRead = (name: string): string => (name === 'search' ? 'query' : name)
  const inputs = visitorInputs(taken).map((name) =>
    name === 'data' || name === 'user' ? name : `request.${asRead(name)}`,
  )
  return {
    reads: taken.sources.includes('storage') ? [...inputs, 'storage'] : inputs,
    seconds: (isTimeBound(taken) && seconds) || null,
    preventedBy: source ? { source, ...taken.places?.[source] } : null,
  }
}

/** The CPU time that a render may take while it `isDoneOnce`. */
export function onceCpuMs({ cpuMs, wallMs }: Limits): number {
  return Math.max(cpuMs, Math.min(ONCE_FACTOR * cpuMs, wallMs))
}
