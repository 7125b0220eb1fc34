import { once } from 'node:events'
import { createServer, type IncomingMessage, type RequestListener, request } from 'node:http'
import { duplexPair, type Readable } from 'node:stream'

/**
 * Sends a request to a listener of this process over a pair of streams: a POST if there is a body, and else a GET. It
 * needs no port, so it works behind any custom server and while the server is closing.
 */
export async function askInMemory(
  listener: RequestListener,
  path: string,
  headers: IncomingMessage['headers'],
  body?: Readable,
): Promise<IncomingMessage> {
  const [near, far] = duplexPair()
  createServer({ maxHeaderSize: 2 ** 20 }, listener).emit('connection', Object.assign(far, { remoteAddress: '::1' }))
  near.once('close', () => far.destroy())
  const method = body ? 'POST' : 'GET'
  const asking = request({ method, path, headers, createConnection: () => near, maxHeaderSize: 2 ** 20 })
  // A listener that refuses a body may answer, and close, before all of it is written.
  asking.on('error', () => {})
  if (body) body.once('error', (error) => asking.destroy(error)).pipe(asking)
  else asking.end()
  const [response] = await once(asking, 'response')
  return response
}
