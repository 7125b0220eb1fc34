import { once } from 'node:events'
import { createServer, type IncomingMessage, type RequestListener, request } from 'node:http'
import { duplexPair, type Readable } from 'node:stream'
import { REQUEST_HEADER } from '../../server/open-requests.js'

/**
 * Sends a POST to a listener of this process over a pair of streams. It needs no port, so it works behind any custom
 * server and while the server is closing. It counts as the open request that its headers name.
 */
export async function postInMemory(
  listener: RequestListener,
  path: string,
  headers: IncomingMessage['headers'],
  body: Readable,
): Promise<IncomingMessage> {
  const [near, far] = duplexPair()
  const server = createServer({ maxHeaderSize: 2 ** 20 }, (incoming, response) => {
    incoming.headers[REQUEST_HEADER] = headers[REQUEST_HEADER]
    listener(incoming, response)
  })
  server.emit('connection', far)
  near.once('close', () => far.destroy())
  const asking = request({ method: 'POST', path, headers, createConnection: () => near, maxHeaderSize: 2 ** 20 })
  // A listener that refuses a body may answer, and close, before all of it is written.
  body.pipe(asking.on('error', () => {}))
  body.once('error', (error) => asking.destroy(error))
  const [response] = await once(asking, 'response')
  return response
}
