import { createServer, type IncomingMessage, request as send } from 'node:http'
import type { AddressInfo } from 'node:net'
import { Readable } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import { pipeline } from 'node:stream/promises'

function headersOf({ headers }: IncomingMessage) {
  return new Headers(
    Object.entries(headers).flatMap(([name, value = []]) => [value].flat().map((one) => [name, one])) as [
      string,
      string,
    ][],
  )
}

/** Serves a `Request` handler on a free port of 127.0.0.1. */
export async function listen(handle: (request: Request) => Response | Promise<Response>) {
  const http = createServer(async (incoming, outgoing) => {
    const { method = 'GET', url } = incoming
    try {
      // The whole body is read first, as Next's proxy does.
      const body = method === 'GET' || method === 'HEAD' ? undefined : await buffer(incoming)
      const response = await handle(
        new Request(`http://localhost${url}`, { method, headers: headersOf(incoming), body }),
      )
      outgoing.writeHead(response.status, [...response.headers].flat())
      await pipeline(Readable.from((response.body ?? []) as AsyncIterable<Uint8Array>), outgoing)
    } catch {
      outgoing.destroy()
    }
  })
  await new Promise<void>((resolve) => http.listen(0, '127.0.0.1', resolve))
  return {
    port: (http.address() as AddressInfo).port,
    async close() {
      const closed = new Promise((resolve) => http.close(resolve))
      http.closeAllConnections()
      await closed
    },
  }
}

/** Like `fetch`, but it always connects to 127.0.0.1 and sends the URL's host as `Host`: Node resolves no `acme.localhost`. */
export async function fetchLocal(url: string, init: RequestInit = {}) {
  const request = new Request(url, init)
  const { host, port, pathname, search } = new URL(url)
  const body = request.body ? Buffer.from(await request.arrayBuffer()) : undefined
  const headers = { host, ...(body && { 'content-length': body.length }), ...Object.fromEntries(request.headers) }
  const options = { host: '127.0.0.1', port, path: pathname + search, method: request.method, headers, agent: false }
  const incoming = await new Promise<IncomingMessage>((resolve, reject) => {
    send(options, resolve).on('error', reject).end(body)
  })
  const content = await buffer(incoming)
  return new Response(content.length ? content : null, { status: incoming.statusCode, headers: headersOf(incoming) })
}
