import { createContext, use } from 'react'
import type { Session } from '../../../api/schemas/people.js'
import { isStandinError } from '../../../common/errors.js'
import { api, BASE_PATH } from './api.js'

export const SessionContext = createContext<Session | null>(null)

export function useSession(): Session {
  const session = use(SessionContext)
  if (!session) throw new Error('This screen needs a session.')
  return session
}

export async function readSession(): Promise<Session | null> {
  try {
    return await api('GET /session')
  } catch (error) {
    if (isStandinError(error, 'unauthenticated')) return null
    throw error
  }
}

/** A change of user loads the console anew, so that nothing of the last one stays in memory. Never resolves. */
export function restart(path?: string): Promise<never> {
  if (path === undefined) location.reload()
  else location.replace(BASE_PATH + path)
  return new Promise(() => {})
}

export async function signOut(): Promise<void> {
  await api('DELETE /session')
  sessionStorage.clear()
  await restart('')
}
