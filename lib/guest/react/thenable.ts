import type { Untrusted } from './element.js'

/** The fields by which React, and libraries made for it, read a promise that has settled. */
export interface Thenable extends PromiseLike<unknown> {
  status?: string
  value?: unknown
  reason?: unknown
}

export function isThenable(value: Untrusted): value is Thenable {
  return typeof value?.then === 'function'
}

export function track(thenable: Thenable): Thenable {
  if (thenable.status !== undefined) return thenable
  thenable.status = 'pending'
  thenable.then(
    (value) => {
      Object.assign(thenable, { status: 'fulfilled', value })
    },
    (reason) => {
      Object.assign(thenable, { status: 'rejected', reason })
    },
  )
  return thenable
}

/** The value of a promise. Until there is one, this throws the promise, which makes the component wait for it. */
export function unwrap(thenable: Thenable): unknown {
  const { status, value, reason } = track(thenable)
  if (status === 'fulfilled') return value
  throw status === 'rejected' ? reason : thenable
}
