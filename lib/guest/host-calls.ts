import type { HostCalls } from '../protocol/call.js'
import type { Answer } from '../protocol/turn.js'
import { stringify, tell } from './bridge.js'

interface Pending {
  name: keyof HostCalls
  resolve(value: unknown): void
  reject(error: Error): void
}

const pending = new Map<number, Pending>()
const refusals = new WeakMap<object, number>()
let made = 0

export function callHost<Name extends keyof HostCalls>(
  name: Name,
  args: HostCalls[Name]['args'],
): Promise<HostCalls[Name]['answer']> {
  // Made now, while the stack still shows the plugin's line.
  const place = new Error()
  return new Promise<unknown>((resolve, reject) => {
    tell('hostCall', name, stringify(args))
    pending.set(made++, { name, resolve, reject: (error) => reject(Object.assign(error, { stack: place.stack })) })
  }) as Promise<HostCalls[Name]['answer']>
}

export function settleHostCall({ id, value, error }: Answer): void {
  const call = pending.get(id)
  pending.delete(id)
  if (error) {
    const refusal = Object.assign(new Error(error.message), { code: error.code })
    refusals.set(refusal, id)
    call?.reject(refusal)
  } else {
    call?.resolve(value ?? null)
  }
}

/** The host call that this error is the refusal of. */
export function refusalId(error: object): number | undefined {
  return refusals.get(error)
}

export function pendingHostCalls(): (keyof HostCalls)[] {
  return pending.size ? Array.from(pending.values(), (call) => call.name) : []
}
