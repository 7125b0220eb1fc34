import { once } from 'node:events'
import { Agent, createServer, get } from 'node:http'
import { expect, onTestFinished, test } from 'vitest'
import { openRequests, REQUEST_HEADER } from '../../lib/server/open-requests.js'
import { watchRequests } from '../../lib/server/watch-requests.js'

test('a request is kept until it is answered or given up, without a listener on its response', async () => {
  watchRequests()
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  const agent = new Agent({ keepAlive: true, maxSockets: 1 })

  for (const ending of ['answered', 'answered', 'given up']) {
    const asking = get({ host: '127.0.0.1', port: server.address().port, agent }, (answer) => answer.resume())
    const [{ headers }, response] = await once(server, 'request')
    const isKept = () => openRequests().has(headers[REQUEST_HEADER])
    expect([isKept(), response.listenerCount('close')]).toEqual([true, 0])
    if (ending === 'answered') response.end()
    else asking.on('error', () => {}).destroy()
    await expect.poll(isKept, { timeout: 30_000 }).toBe(false)
  }
})
