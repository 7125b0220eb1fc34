/** Why a render cannot cross to the browser. Each call starts from fresh memory, so all of this starts empty. */
import type { Context } from '../react/wrappers.js'

let first: string | undefined

/** Contexts by the side that provides them and by the side that missed them, with the component that did. */
const provided = { server: new Set<Context>(), client: new Set<Context>() }
const missed = { server: new Map<Context, string>(), client: new Map<Context, string>() }

type Side = keyof typeof provided

/** The words by which messages tell an author where to move code. */
export const CLIENT_MODULE = "a module that starts with 'use client'"

export function addObstacle(reason: string): void {
  first ??= reason
}

export function noteProvided(side: Side, context: Context): void {
  provided[side].add(context)
}

export function noteMissed(side: Side, context: Context, reader: string): void {
  missed[side].set(context, reader)
}

export function hasObstacle(): boolean {
  return first !== undefined
}

/**
 * The first reason why the render cannot go to the browser. A context that is provided on one side and read on the
 * other is one, since its reader would silently get the default value.
 */
export function findObstacle(): string | undefined {
  for (const [context, reader] of missed.server) {
    if (!provided.client.has(context)) continue
    addObstacle(
      `The server component <${reader}> reads a context that a client component provides. Move it to ${CLIENT_MODULE}.`,
    )
  }
  for (const [context, reader] of missed.client) {
    if (!provided.server.has(context)) continue
    addObstacle(
      `Browser code in <${reader}> reads a context that a server component provides. Move the provider to ${CLIENT_MODULE}.`,
    )
  }
  return first
}

export function forgetObstacles(): void {
  first = undefined
  for (const side of Object.values(missed)) side.clear()
}
