import { LRUCache } from 'lru-cache'
import { isObject } from '../../common/json.js'
import type { Limits } from '../../common/limits.js'
import { renderOutput } from '../../render/output.js'
import type { RenderRules } from '../../render/types.js'
import type { Step, Turn, TurnEnd } from '../messages.js'
import { tagBytecode } from './bytecode.js'
import { checkDepth } from './depth.js'
import { Fit } from './engines.js'
import type { Machine } from './machine.js'
import type { Outbox } from './outbox.js'
import { finishAlone, type Program, superviseTopLevel } from './program.js'

/** Taking an image is the sandbox's own cost, unless the guest has made it slow by filling its memory. */
const FREE_IMAGE_MS = 2
/** Growing a memory is slow, so a first call is given this many bytes of room for each byte of its input. */
const INPUT_GROWTH = 32

/** The same rules are the same object, by which the renderer caches what it derives from them. */
const parsedRules = new LRUCache<string, RenderRules>({ max: 256, memoMethod: (json) => JSON.parse(json) })

function jsonOf(value: unknown, limits: Limits, what: string): string {
  checkDepth(value, limits, what)
  return JSON.stringify(value)
}

export function describeProgram(machine: Machine, program: Program, bytecode: Uint8Array, limits: Limits): TurnEnd {
  const definition = machine.run(program.image, new Fit(), superviseTopLevel(machine, limits), (guest) => {
    guest.step('describe')
    return finishAlone(guest)
  })
  const json = definition === undefined ? undefined : jsonOf(definition, limits, "The plugin's default export")
  return { type: 'described', json, bytecode: tagBytecode(bytecode, machine.base) }
}

export function callProgram(
  machine: Machine,
  program: Program,
  step: Exclude<Step, { type: 'describe' }>,
  { limits, wallLeftMs }: Turn,
  outbox: Outbox,
): TurnEnd {
  const { usage } = outbox
  const stopwatch = machine.time('call', limits, Math.max(0, limits.cpuMs - usage.cpuMs), wallLeftMs)
  const image = step.type === 'resume' ? step.image : program.image
  program.fit.room ||= machine.blank.size + INPUT_GROWTH * step.json.length
  const end = machine.run(image, program.fit, { limits, stopwatch, hasHost: true, outbox }, (guest) => {
    guest.step(step.type, step.json)
    const report = guest.report()
    if (report.state !== 'waiting') return report
    const ranMs = stopwatch.spentMs()
    machine.timeOutput(limits)
    const waiting = guest.image()
    usage.cpuMs += Math.max(ranMs, stopwatch.spentMs() - FREE_IMAGE_MS)
    return { ...report, image: waiting }
  })
  if (end.state === 'waiting') return { type: 'waiting', image: end.image, wakeAt: end.wakeAt, usage }
  if (end.state === 'navigated') return { type: 'navigated', location: end.location }

  machine.timeOutput(limits)
  if (step.rules === undefined) return { type: 'value', json: jsonOf(end.value ?? null, limits, "The plugin's result") }
  const { tree, meta } = isObject(end.value) ? end.value : { tree: undefined, meta: undefined }
  const rules = parsedRules.memo(step.rules)
  return {
    type: 'rendered',
    rendered: renderOutput({ tree, meta: meta ?? null }, program.templates, rules, limits),
  }
}
