import { StandinError } from '../common/errors.js'
import { type Limits, limitError } from '../common/limits.js'
import type { Phase } from './messages.js'

/** The same error whether the worker stopped the guest or the watchdog stopped the worker. */
export function overrunError(phase: Phase, limits: Limits): StandinError {
  if (phase === 'init') return limitError('initCpuMs', limits.initCpuMs, "The plugin's top level ran too long")
  return limitError(
    'cpuMs',
    limits.cpuMs,
    `The plugin${phase === 'call' ? ' ran too long' : "'s output took too long to check"}`,
  )
}

export function wallError(limits: Limits): StandinError {
  return limitError('wallMs', limits.wallMs, 'The plugin took too long, host calls included')
}

export function memoryError(limits: Limits): StandinError {
  return limitError('memoryBytes', limits.memoryBytes, 'The plugin used too much memory')
}

export function stalledError(): StandinError {
  return new StandinError('plugin-stalled', 'The plugin waits for a promise that nothing is left to settle.')
}
