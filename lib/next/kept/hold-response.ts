import type { OutgoingHttpHeaders, ServerResponse } from 'node:http'

/** A response as Next would have sent it. */
export interface Held {
  body: Buffer
  /** The header values that Next added, without those that the host's proxy and configuration had set before. */
  headers: [name: string, values: string[]][]
}

const listOf = (value: OutgoingHttpHeaders[string]): string[] => [value ?? []].flat().map(String)

function addedSince(before: OutgoingHttpHeaders, response: ServerResponse): Held['headers'] {
  return Object.entries(response.getHeaders()).flatMap(([name, value]) => {
    const added = listOf(value).filter((each) => !listOf(before[name]).includes(each))
    return added.length ? [[name, added] satisfies Held['headers'][number]] : []
  })
}

/**
 * Collects what is written to the response, and sends nothing. `finish` then gets it all, and must end the response.
 */
export function holdResponse(response: ServerResponse, finish: (held: Held) => void): void {
  const before = response.getHeaders()
  const { write, end, flushHeaders } = response
  const chunks: Buffer[] = []
  function collect(chunk: unknown, encoding: unknown): void {
    if (chunk instanceof Uint8Array) chunks.push(Buffer.from(chunk))
    if (typeof chunk !== 'string') return
    chunks.push(Buffer.from(chunk, typeof encoding === 'string' ? (encoding as BufferEncoding) : 'utf8'))
  }
  const callbackIn = (given: unknown[]): (() => void) | undefined =>
    given.find((each): each is () => void => typeof each === 'function')

  Object.assign(response, {
    flushHeaders(): void {},
    write(...given: unknown[]): boolean {
      collect(given[0], given[1])
      callbackIn(given)?.()
      return true
    },
    end(...given: unknown[]): ServerResponse {
      collect(given[0], given[1])
      Object.assign(response, { write, end, flushHeaders })
      const callback = callbackIn(given)
      if (callback) response.once('finish', callback)
      // A small buffer from `concat` is a slice of a pool, and would keep the whole pool alive.
      const body = Buffer.allocUnsafeSlow(chunks.reduce((bytes, { length }) => bytes + length, 0))
      chunks.reduce((offset, chunk) => offset + chunk.copy(body, offset), 0)
      finish({ body, headers: addedSince(before, response) })
      return response
    },
  })
}
