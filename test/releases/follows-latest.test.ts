import { expect, test } from 'vitest'
import { rollBack } from '../../lib/releases/activate.js'
import { type Sketch, startWithTenant } from '../support/records.js'

const settings = { size: { type: 'number', default: 1 } }

async function following(grant: string[] = []) {
  const server = await startWithTenant()
  await server.acme.upload({ settings })
  await server.acme.activate('home', { name: 'hello', version: 'latest', settings: { size: 5 }, grant })
  return server
}

test('a new version is live when its upload returns, with the same settings', async () => {
  const { acme } = await following()
  await acme.upload({ text: 'Second', settings })
  expect(await acme.render()).toContain('Second5')
  expect((await acme.audit()).at(-1)).toMatchObject({
    action: 'point.follow',
    subject: 'home',
    details: { version: 2 },
  })
})

test.each<[string, Sketch, string]>([
  ['asks for more', { settings, capabilities: ['fetch:api.example.com'] }, '"fetch:api.example.com"'],
  ['drops the point', { settings, points: ['login'] }, 'does not extend the page "home"'],
  ['changes a setting', { settings: { size: { type: 'string', default: '' } } }, '"size"'],
  ['drops a setting that is set', {}, '"size" is not a setting'],
  ['needs a new setting', { settings: { ...settings, key: { type: 'string' } } }, '"key" has no default'],
])('a version that %s is held back, and the next that fits goes live', async (_what, sketch, reason) => {
  const { acme } = await following()
  await acme.upload(sketch)
  expect(acme.liveVersions()).toEqual(['hello@1'])
  expect((await acme.point()).plugins[0]?.heldBack).toEqual({ version: 2, reason: expect.stringContaining(reason) })
  await acme.upload({ text: 'Third', settings })
  expect((await acme.point()).plugins).toMatchObject([{ version: 3, heldBack: null }])
})

test('a version may ask for what the admin has granted ahead', async () => {
  const { acme } = await following(['storage'])
  await acme.upload({ settings, capabilities: ['storage'] })
  expect(acme.live()?.plugins).toMatchObject([{ version: 2, grant: ['storage'] }])
})

test('a rollback undoes a move, which stays undone until there is a newer version', async () => {
  const { records, acme } = await following()
  await acme.upload({ text: 'Second', settings })
  const { plugins } = await rollBack(records, acme.by, { point: 'home' })
  expect(plugins).toMatchObject([
    { version: 1, heldBack: { version: 2, reason: expect.stringContaining('rolled back') } },
  ])
  await acme.upload({ text: 'Second', settings })
  await acme.upload({ name: 'unrelated' })
  expect(await acme.render()).toContain('Hello5')
  await acme.upload({ text: 'Third', settings })
  expect(await acme.render()).toContain('Third5')
})
