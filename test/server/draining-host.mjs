// A host that treats SIGTERM as Next does: it closes its HTTP server, awaits its cleanup, and exits. With `alone` it has
// no handler, and with `polite` one that ends the process only if there is no other.
import { createServer } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { z } from 'zod'
import { defineRule } from '../../dist/points/index.js'
import { drainOnSignals } from '../../dist/server/shutdown.js'
import { startServer } from '../../dist/server/start.js'

const point = defineRule({ id: 'check', description: 'Checks something', result: z.boolean(), onFailure: 'block' })
const server = await startServer({ points: [point], seed: { tenants: [{ slug: 'acme', name: 'Acme' }] } })

/** Waits for the signal, calls a plugin, and answers with the server's readiness. */
async function lastRequest() {
  process.send('waiting')
  await new Promise((resolve) => process.once('SIGTERM', resolve))
  const audience = { tenant: server.lookup.bySlug('acme'), visitorKey: null, preview: null }
  await server.runtime.runRules({ ...audience, user: null, request: null, address: '192.0.2.1' }, point, {})
  return server.handle(new Request('http://localhost/api/standin/v1/health', { headers: { host: 'localhost' } }))
}

const http = createServer(async (request, response) => {
  const { url, method, headers } = request
  const body = method === 'GET' ? undefined : await buffer(request)
  const answer = await (url === '/last'
    ? lastRequest()
    : server.handle(new Request(`http://localhost${url}`, { method, headers, body })))
  response.writeHead(answer.status, { 'content-type': answer.headers.get('content-type') }).end(await answer.text())
})
http.keepAliveTimeout = 3_600_000

const { exit } = process
const HANDLERS = {
  next() {
    const isUntouched = process.exit === exit && process.listeners('SIGTERM').includes(HANDLERS.next)
    http.close(() => finish().then(() => process.exit(isUntouched ? 143 : 1)))
  },
  polite() {
    if (process.listenerCount('SIGTERM') === 1) process.exit(7)
  },
}
const handler = HANDLERS[process.argv[2] ?? 'next']
if (handler) process.on('SIGTERM', handler)
const finish = drainOnSignals(server)
http.listen(0, '127.0.0.1', () => process.send(http.address().port))
