// A host that treats SIGTERM as Next does: it closes its HTTP server, then exits. With `alone`, it has no handler.
import { createServer } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { z } from 'zod'
import { defineRule } from '../../dist/points/index.js'
import { closeOnSignals } from '../../dist/server/shutdown.js'
import { startServer } from '../../dist/server/start.js'

const point = defineRule({ id: 'check', description: 'Checks something', result: z.boolean(), onFailure: 'block' })
const server = await startServer({ points: [point], seed: { tenants: [{ slug: 'acme', name: 'Acme' }] } })

/** Waits for the signal, calls a plugin, and asks this very server for its readiness. */
async function lastRequest() {
  const { port } = http.address()
  process.send('waiting')
  await new Promise((resolve) => process.once('SIGTERM', resolve))
  const audience = { tenant: server.lookup.bySlug('acme'), visitorKey: null, preview: null }
  await server.runtime.runRules({ ...audience, user: null, request: null, address: '192.0.2.1' }, point, {})
  return fetch(`http://127.0.0.1:${port}/api/standin/v1/health`)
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

if (process.argv[2] !== 'alone') process.on('SIGTERM', () => http.close(() => process.exit(143)))
closeOnSignals(server)
http.listen(0, '127.0.0.1', () => process.send(http.address().port))
