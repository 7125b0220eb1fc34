/** A worker runs one turn at a time. It keeps programs between turns, and nothing of any call. */
import { deserialize } from 'node:v8'
import { type MessagePort, parentPort, workerData } from 'node:worker_threads'
import type { ProgramText, Ready, Turn, TurnEnd, TurnResult } from '../messages.js'
import { findThreadAccount, openThreadClock } from '../thread-time.js'
import { describeFailure } from './failure.js'
import { warmUpIntl } from './intl.js'
import { Machine } from './machine.js'
import { Outbox } from './outbox.js'
import { loadProgram, type Program, sizeOf } from './program.js'
import { callProgram, describeProgram } from './steps.js'

const port = parentPort as MessagePort
const threadAccount = findThreadAccount()
const machine = new Machine(workerData, openThreadClock(threadAccount))
/** The main thread decides which of these to keep. */
const programs = new Map<string, Program>()

function runStep(turn: Turn, text: ProgramText | undefined, outbox: Outbox): TurnEnd {
  const { step, programKey, limits } = turn
  const loaded = text && loadProgram(machine, text, limits)
  if (loaded) programs.set(programKey, loaded.program)
  const program = programs.get(programKey)
  if (program && step.type !== 'describe') return callProgram(machine, program, step, turn, outbox)
  if (loaded) return describeProgram(machine, loaded.program, loaded.bytecode, limits)
  throw new Error('The worker was not sent the program.')
}

function runTurn(turn: Turn): TurnResult {
  const { step, programKey, limits } = turn
  const outbox = new Outbox(limits, step.type === 'resume' ? step.usage : undefined)
  const text: ProgramText | undefined = turn.program && deserialize(turn.program)
  let end: TurnEnd
  try {
    end = runStep(turn, text, outbox)
  } catch (error) {
    machine.timeOutput(limits)
    end = { type: 'failed', failure: describeFailure(error, (text ?? programs.get(programKey))?.map ?? '', limits) }
  }
  const program = programs.get(programKey)
  // The host calls of a turn that fails are never made.
  const requests = end.type === 'failed' ? [] : outbox.requests
  return { end, usage: outbox.usage, logs: outbox.logs, requests, programBytes: program && sizeOf(program) }
}

port.on('message', (turn: Turn) => {
  for (const key of turn.forget ?? []) programs.delete(key)
  const result = runTurn(turn)
  machine.rest()
  port.postMessage(result, result.end.type === 'waiting' ? [result.end.image.runs.buffer] : undefined)
})

warmUpIntl()
port.postMessage({ threadAccount } satisfies Ready)
