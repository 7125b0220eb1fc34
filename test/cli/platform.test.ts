import { expect, test } from 'vitest'
import { STRICT_RULE } from '../support/platform.js'
import { plugin, useSite } from './site.js'

const told = []
const { site, author } = useSite({ config: { onNotice: ({ type }) => told.push(type) } })

test('a platform admin sees what is active, and switches it off and on', async () => {
  const me = await author()
  const { tenant } = me
  for (const source of [plugin('hello'), STRICT_RULE]) await me.upload(source)
  await me.activate('home', { name: 'hello' })
  await me.activate('checkout.validate', { name: 'strict' })
  await me.visit()
  const noTenant = { env: { STANDIN_TENANT: '' } }
  expect(await me.must(['overview'], noTenant)).toMatch(/2 healthy[\s\S]*BUSIEST.*\nhello@1 +shop1 +1 /)

  expect(await me.run(['off', 'point', 'checkout.validate'])).toMatchObject({
    code: 4,
    stderr: expect.stringMatching(/goes through unchecked.*\n.*--yes/),
  })
  expect((await site.api('GET /switches')).items).toEqual([])
  expect((await me.run(['off', 'plugin', 'hello'])).stderr).toContain('--tenant')
  await me.must(['off', 'plugin', 'hello', '--tenant', tenant, '--reason', 'Under review'])
  expect(await me.visit()).toBe('the original')
  expect(await me.must(['off'])).toMatch(/plugin +hello +shop1 .* Under review/)
  expect(await me.must(['list', 'points'])).toContain('hello is switched off: Under review')
  await me.must(['on', 'plugin', 'hello', '--tenant', tenant])
  expect(await me.visit()).toContain('Hello')

  const selection = ['activations', '--plugin', 'strict', '--do', 'off']
  expect(await me.run(selection)).toMatchObject({ code: 4, stderr: expect.stringContaining('blocking rule') })
  expect(await me.json([...selection, '--yes'])).toEqual({ exit: 0, done: 1, failed: [] })
  expect((await me.json(['activations', '--state', 'off'])).activations).toMatchObject([{ tenant, plugin: 'strict' }])

  expect(await me.must(['notices', '--test'])).toContain('to the hook')
  await expect.poll(() => told, { timeout: 30_000 }).toEqual(['notice.test'])
})
