/**
 * What differs from one visitor to the next is not handed to a guest. The guest takes each input from the worker when
 * a plugin first reads it, so the worker knows all that a result can depend on.
 */
import type { GuestInput, GuestRequest } from './call.js'

/** `ids` is the number, in eight digits of base 36, from which `useId` derives its prefixes. */
export type InputName = 'data' | 'user' | 'ids' | keyof GuestRequest

/** Each header is an input of its own, whose name is this prefix and the header's name. */
export const HEADER_INPUT = 'headers.'

/** The inputs that a guest may take, each as JSON. */
export type Inputs = Partial<Record<InputName, string>>

/** What a guest is handed when it starts. */
export type Handed = Omit<GuestInput, 'data' | 'user' | 'request' | 'ids'> & { hasRequest: boolean }

export const ID_PREFIXES = 36 ** 8

export function idDigits(number: number): string {
  return (number % ID_PREFIXES).toString(36).padStart(8, '0')
}
