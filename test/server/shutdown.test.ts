import { fork } from 'node:child_process'
import { once } from 'node:events'
import { Agent, request } from 'node:http'
import { expect, it, onTestFinished } from 'vitest'
import { createClient } from '../../lib/api/client.js'
import { upload } from '../api/fixtures.js'
import { fetchLocal } from '../support/http.js'
import { serve } from '../support/server.js'
import { testFolder } from '../support/store.js'

async function startHost(...args: string[]) {
  const env = { STANDIN_DATA_DIR: testFolder(), STANDIN_PLUGIN_DIR: testFolder(), STANDIN_ADMIN_TOKEN: 'x'.repeat(32) }
  const child = fork('test/server/draining-host.mjs', args, { env, execArgv: [] })
  onTestFinished(() => void child.kill('SIGKILL'))
  const [port] = await once(child, 'message')
  const url = `http://127.0.0.1:${port}`
  return { child, env, url, api: createClient({ url, token: env.STANDIN_ADMIN_TOKEN, fetch: fetchLocal }) }
}

it("turns unready on SIGTERM, leaves the host's handler and exit alone, and writes its logs and figures before the exit", async () => {
  const { child, env, url, api } = await startHost()
  const tenant = 'acme'
  await upload(
    api,
    tenant,
    `export default { name: 'last', points: { check: { run({ log }) { log('Goodbye'); return true } } } }`,
  )
  await api('PUT /tenants/{tenant}/points/{point}', { tenant, point: 'check', body: { plugins: [{ name: 'last' }] } })

  const answered = once(
    request(`${url}/last`, { method: 'POST', agent: new Agent({ keepAlive: true }) }).end(),
    'response',
  )
  await once(child, 'message')
  const exited = once(child, 'exit')
  child.kill('SIGTERM')
  const [response] = await answered
  expect(response.resume().statusCode).toBe(503)
  expect(await exited).toEqual([143, null])

  const next = await serve({ env })
  onTestFinished(next.close)
  expect((await next.api('GET /tenants/{tenant}/logs', { tenant })).items).toMatchObject([{ message: 'Goodbye' }])
  expect((await next.api('GET /tenants/{tenant}/stats', { tenant })).total.requests).toBe(1)
})

it('exits by itself where nobody else handles the signal', async () => {
  const { child } = await startHost('alone')
  child.kill('SIGTERM')
  expect(await once(child, 'exit')).toEqual([143, null])
})

it('does not stand in the way of a handler that exits only when it is the last', async () => {
  const { child } = await startHost('polite')
  child.kill('SIGTERM')
  expect(await once(child, 'exit')).toEqual([7, null])
})
