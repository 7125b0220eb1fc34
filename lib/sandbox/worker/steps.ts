import { LRUCache } from 'lru-cache'
import { isObject } from '../../common/json.js'
import type { Limits } from '../../common/limits.js'
import { renderOutput } from '../../render/output.js'
import type { RenderRules } from '../../render/types.js'
import { checkDepth } from '../depth.js'
import type { Step, Turn, TurnEnd } from '../messages.js'
import { isDoneOnce, onceCpuMs } from '../taken.js'
import { tagBytecode } from './bytecode.js'
import { Fit } from './engines.js'
import { placeOf } from './failure.js'
import type { Guest, Supervision } from './guest.js'
import { Intake } from './intake.js'
import type { Machine } from './machine.js'
import type { Outbox } from './outbox.js'
import { finishAlone, type Program, superviseTopLevel } from './program.js'

/** The guest is not charged for this much of the time that taking its image needs. More comes from filling memory. */
const FREE_IMAGE_MS = 2
/** Growing a memory is slow, so a first call is given this many bytes of room for each byte of its input. */
const INPUT_GROWTH = 32

/** Equal rules are parsed into one object, because the renderer caches what it derives from them by that object. */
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

type CallStep = Exclude<Step, { type: 'describe' }>

/** A render keeps the larger CPU budget for as long as what it has taken leaves it the same for every visitor. */
function superviseCall(machine: Machine, step: CallStep, { limits, wallLeftMs }: Turn, outbox: Outbox): Supervision {
  const { once, inputs, locate } = step
  const { taken, cpuMs: usedMs } = outbox.usage
  const cpuLeftMs = (): number =>
    Math.max(0, (once && isDoneOnce(taken, once.hasSeconds) ? onceCpuMs(limits) : limits.cpuMs) - usedMs)
  const stopwatch = machine.time('call', limits, cpuLeftMs(), wallLeftMs)
  const intake = new Intake(inputs, taken, () => once && stopwatch.allow(cpuLeftMs()))
  return { limits, stopwatch, outbox, intake, stacks: locate ? new Map() : undefined }
}

export function callProgram(machine: Machine, program: Program, step: CallStep, turn: Turn, outbox: Outbox): TurnEnd {
  const { limits } = turn
  const { usage } = outbox
  const under = superviseCall(machine, step, turn, outbox)
  const { stopwatch } = under
  const image = step.type === 'resume' ? step.image : program.image
  program.fit.room ||= machine.blank.size + INPUT_GROWTH * (step.json.length + (step.inputs.data?.length ?? 0))
  const end = machine.run(image, program.fit, under, (guest) => {
    let report: ReturnType<Guest['report']> | undefined
    try {
      guest.step(step.type, step.json)
      report = guest.report()
    } finally {
      if (step.once && report?.state !== 'waiting') usage.cpuMs += stopwatch.spentMs()
    }
    if (report.state !== 'waiting') return report
    const ranMs = stopwatch.spentMs()
    machine.timeOutput(limits)
    const waiting = guest.image()
    usage.cpuMs += Math.max(ranMs, stopwatch.spentMs() - FREE_IMAGE_MS)
    return { ...report, image: waiting }
  })
  machine.timeOutput(limits)
  for (const [source, stack] of under.stacks ?? []) {
    usage.taken.places = { ...usage.taken.places, [source]: placeOf(stack, program.map) }
  }
  if (end.state === 'waiting') return { type: 'waiting', image: end.image, wakeAt: end.wakeAt }
  if (end.state === 'navigated') return { type: 'navigated', location: end.location }

  if (step.rules === undefined) return { type: 'value', json: jsonOf(end.value ?? null, limits, "The plugin's result") }
  const { tree, meta } = isObject(end.value) ? end.value : { tree: undefined, meta: undefined }
  const rules = parsedRules.memo(step.rules)
  return {
    type: 'rendered',
    rendered: renderOutput({ tree, meta: meta ?? null }, program.templates, rules, limits),
  }
}
