import { messageOf, StandinError } from '../../common/errors.js'
import { usageError } from '../failure.js'

const TIMEOUT_MS = 120_000
const LOOPBACK = /^(localhost|[^/:]+\.localhost|127(\.\d+){3}|\[::1\])(:|\/|$)/i

export function isLoopback(host: string): boolean {
  return LOOPBACK.test(host)
}

/** The console's origin and base path, from whatever address of the console or the API was pasted. */
export function consoleUrl(typed: string): string {
  const text = typed.includes('://') ? typed : `${isLoopback(typed) ? 'http' : 'https'}://${typed}`
  if (!/^https?:/i.test(text) || !URL.canParse(text)) {
    throw usageError(`${JSON.stringify(typed)} is not an address. Write it like https://admin.example.com.`)
  }
  const { origin, pathname } = new URL(text)
  return origin + pathname.replace(/(\/api)?\/standin(\/.*)?$|\/+$/, '')
}

/** `fetch`, with a deadline, and with errors that tell a server that is down from an address that is wrong. */
export async function send(url: string, init: RequestInit): Promise<Response> {
  const { origin } = new URL(url)
  const unreachable = (why: string): StandinError =>
    new StandinError('unreachable', `${origin} cannot be reached (${why}). Check the address, and that it is running.`)
  let response: Response
  try {
    const answer = await fetch(url, { ...init, signal: AbortSignal.timeout(TIMEOUT_MS) })
    response = new Response(answer.body && (await answer.arrayBuffer()), answer)
  } catch (error) {
    const { cause = error } = error as Error
    throw unreachable(messageOf(cause) || String((cause as NodeJS.ErrnoException).code))
  }
  const type = response.headers.get('content-type') ?? ''
  if (type.startsWith('application/problem+json') || (response.ok && !type.startsWith('text/html'))) return response
  if (response.status >= 500) throw unreachable(`status ${response.status}`)
  throw usageError(
    `${origin} answers with status ${response.status}, not as Standin's API. Give the console's address.`,
  )
}
