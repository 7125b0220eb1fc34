import { randomUUID } from 'node:crypto'
import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import type { IncomingMessage, ServerResponse } from 'node:http'

const CHANNEL = 'http.server.request.start'

export interface OpenRequests<Note> {
  read(headers: Pick<Headers, 'get'>): Note | undefined
  /** For a request that Node received before the watch began, and whose end cannot be seen. Gives the header's value. */
  add(note: Note, forMs: number): string
  close(): void
}

/**
 * Keeps a note on each request of this process, from when Node receives it until its response ends. The note stays in
 * memory, and `header` is overwritten with a random id, so a client can forge nothing. `sender` is the note of the open
 * request whose headers this one repeats, as when the process fetches from itself.
 */
export function watchRequests<Note>(
  header: string,
  noteOn: (request: IncomingMessage, sender: Note | undefined) => Note,
): OpenRequests<Note> {
  const notes = new Map<unknown, Note>()

  function receive(message: unknown): void {
    const { request, response } = message as { request: IncomingMessage; response: ServerResponse }
    const id = randomUUID()
    notes.set(id, noteOn(request, notes.get(request.headers[header])))
    request.headers[header] = id
    response.on('close', () => notes.delete(id))
  }

  subscribe(CHANNEL, receive)
  return {
    read: (headers) => notes.get(headers.get(header)),
    add(note, forMs) {
      const id = randomUUID()
      notes.set(id, note)
      setTimeout(() => notes.delete(id), forMs).unref()
      return id
    },
    close: () => void unsubscribe(CHANNEL, receive),
  }
}
