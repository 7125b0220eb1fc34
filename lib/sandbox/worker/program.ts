import { StandinError } from '../../common/errors.js'
import type { Limits } from '../../common/limits.js'
import { PROGRAM_FILE, type Resume } from '../../protocol/turn.js'
import { type PreparedTemplates, prepareTemplates } from '../../render/templates.js'
import { stalledError } from '../errors.js'
import type { Image, ProgramText } from '../messages.js'
import { untagBytecode } from './bytecode.js'
import { Fit } from './engines.js'
import type { Guest, Supervision } from './guest.js'
import type { Machine } from './machine.js'
import { Outbox } from './outbox.js'

/** Parsed and prepared, templates take about this many times the room of their JSON. */
const TEMPLATE_GROWTH = 6

/** A plugin that is ready to be called. */
export interface Program {
  /** Its memory after the top level, which every call starts from. */
  image: Image
  templates: PreparedTemplates
  map: string
  /** The memory that it takes, apart from what its templates cache later. */
  bytes: number
  fit: Fit
}

/** What the top level logs is dropped: it belongs to no call. */
export function superviseTopLevel(machine: Machine, limits: Limits): Supervision {
  return {
    limits,
    stopwatch: machine.time('init', limits, limits.initCpuMs),
    outbox: new Outbox(limits),
  }
}

/** Runs the guest to the end of a step that has no host. Its timers fire without delay. */
export function finishAlone(guest: Guest): unknown {
  for (;;) {
    const report = guest.report()
    if (report.state === 'returned') return report.value
    if (report.state === 'navigated') {
      throw new StandinError('plugin-threw', "A plugin's top level cannot call redirect() or notFound().")
    }
    if (report.wakeAt === null) throw stalledError()
    guest.step('resume', JSON.stringify({ answers: [], now: report.wakeAt } satisfies Resume))
  }
}

export function loadProgram(
  machine: Machine,
  text: ProgramText,
  limits: Limits,
): { program: Program; bytecode: Uint8Array } {
  const under = superviseTopLevel(machine, limits)
  const bytecode =
    untagBytecode(text.bytecode, machine.base) ??
    machine.run(machine.blank, new Fit(), under, ({ engine }) => engine.compile(text.code, PROGRAM_FILE))
  const image = machine.run(machine.blank, new Fit(), under, (guest) => {
    guest.step('load', guest.engine.evaluate(bytecode))
    finishAlone(guest)
    guest.step('seal')
    return guest.image()
  })
  machine.timeOutput(limits)
  const { map, templates } = text
  const bytes = image.runs.byteLength + map.length + TEMPLATE_GROWTH * templates.length
  const program = { image, templates: prepareTemplates(JSON.parse(templates)), map, bytes, fit: new Fit() }
  return { program, bytecode }
}

export function sizeOf({ bytes, templates }: Program): number {
  return bytes + templates.keptBytes
}
