import { expect, test } from 'vitest'
import { HOUR } from '../../lib/records/time.js'
import { createVault } from '../../lib/records/vault.js'
import { rollBack } from '../../lib/releases/activate.js'
import { startRollout } from '../../lib/releases/rollouts.js'
import { rotateSecret } from '../../lib/releases/rotate-secret.js'
import { schedule } from '../../lib/releases/schedules.js'
import type { StoreLocation } from '../../lib/store/open.js'
import { actIn, dump, refused, SECRET, SOON, startRecords, startWithTenant } from '../support/records.js'
import { STORE_KINDS, testLocation } from '../support/store.js'

const settings = { key: { type: 'string', secret: true, default: '' }, label: { type: 'string', default: '' } }
const hello = (given = {}) => ({ name: 'hello', version: 'latest' as const, settings: given })

async function withSecret(location?: StoreLocation) {
  const server = await startWithTenant(location)
  await server.acme.upload({ settings })
  await server.acme.activate('home', hello({ key: 'hunter2' }))
  return { ...server, key: () => server.acme.live()?.plugins[0]?.settings.key }
}

test('a secret reaches the plugin, and is readable in no answer and no table', async () => {
  const { records, store, acme, key } = await withSecret()
  const request = { point: 'home', plugins: [hello({ key: 'hunter3' })] }
  await acme.activate('home', hello({ label: 'changed' }))
  await startRollout(records, acme.by, { ...request, percent: 5 })
  const point = await schedule(records, acme.by, { ...request, at: Date.now() + HOUR })
  expect(key()).toBe('hunter2')
  expect(point.plugins).toMatchObject([{ settings: { label: 'changed' }, secrets: ['key'] }])
  expect(JSON.stringify([point, await dump(store)])).not.toContain('hunter')
  const error = await acme.activate('home', hello({ key: ['hunter4'] })).catch((error) => error)
  expect(error).toMatchObject(refused('settings-invalid', '"key"'))
  expect(error.message).not.toContain('hunter')
})

test('a secret can be replaced, removed with null, and brought back by a rollback', async () => {
  const { records, acme, key } = await withSecret()
  expect(await acme.activate('home', hello({ key: 'hunter2' }))).toMatchObject({ revision: 1 })
  await acme.activate('home', hello({ key: 'other' }))
  await acme.activate('home', hello({ key: null }))
  expect(key()).toBe('')
  await rollBack(records, acme.by, { point: 'home' })
  expect(key()).toBe('other')
})

test('a version that no longer calls a setting secret does not reveal it', async () => {
  const { store, acme, key } = await withSecret()
  await acme.upload({ settings: { key: { type: 'string' } } })
  const point = await acme.activate('home', hello())
  expect([point.plugins[0]?.version, key()]).toEqual([2, 'hunter2'])
  expect(JSON.stringify([point, await dump(store)])).not.toContain('hunter')
  await acme.upload({ settings: { key: { type: 'number' } } })
  const { plugins } = await acme.point()
  expect(plugins[0]?.heldBack?.reason).toContain('"key"')
  expect(plugins[0]?.heldBack?.reason).not.toContain('hunter')
  const error = await acme.activate('home', hello()).catch((error) => error)
  expect(error).toMatchObject(refused('settings-invalid'))
  expect(error.message).not.toContain('hunter')
})

test('a sealed value opens only for its own tenant, plugin and setting', () => {
  const vault = createVault(SECRET)
  const sealed = vault.seal(['t', 'p', 's'], { a: 1 })
  expect(vault.open(['t', 'p', 's'], sealed)).toEqual({ a: 1 })
  expect([
    vault.open(['u', 'p', 's'], sealed),
    vault.open(['t', 'q', 's'], sealed),
    vault.open(['t', 'p', 'r'], sealed),
  ]).toEqual([undefined, undefined, undefined])
  expect(vault.open(['t', 'p', 's'], sealed.slice(0, 8))).toBeUndefined()
})

test('a server with the wrong secret says so, serves without the setting, and loses nothing', async () => {
  const location = await testLocation()
  const { acme, key } = await withSecret(location)
  const { records, logged } = await startRecords(location, { secret: 'another' })
  const wrong = actIn(records, acme.id)
  expect(wrong.live()?.plugins[0]?.settings.key).toBe('')
  expect(logged).toMatchObject([{ plugin: 'hello', message: expect.stringContaining('STANDIN_SECRET') }])
  await wrong.upload({ text: 'Second', settings })
  await expect(wrong.activate('home', hello({ label: 'x' }))).rejects.toMatchObject(
    refused('settings-invalid', '"key"'),
  )
  expect((await acme.point()).plugins).toMatchObject([{ version: 1, secrets: ['key'] }])
  expect(key()).toBe('hunter2')
})

test('once the settings that a lost secret held are entered again, the new secret can be rotated', async () => {
  const location = await testLocation()
  const { acme } = await withSecret(location)
  const { records, store } = await startRecords(location, { secret: 'new' })
  await actIn(records, acme.id).activate('home', hello({ key: 'entered again' }))
  expect(await rotateSecret(store, { from: 'new', to: 'newer' })).toEqual({ activations: 1 })
})

test.each(STORE_KINDS)('rotation on %s reaches live, past, rolled-out and scheduled secrets, or none', async (kind) => {
  const location = await testLocation(kind)
  const { records, store, acme } = await withSecret(location)
  const request = (key: string) => ({ point: 'home', plugins: [hello({ key })] })
  await acme.activate('home', hello({ key: 'live' }))
  await startRollout(records, acme.by, { ...request('rollout'), percent: 5 })
  await schedule(records, acme.by, { ...request('scheduled'), at: Date.now() + HOUR })
  const before = await dump(store)
  await expect(rotateSecret(store, { from: 'wrong', to: 'new' })).rejects.toThrow('cannot be decrypted')
  expect(await dump(store)).toEqual(before)
  expect(await rotateSecret(store, { from: SECRET, to: 'new' })).toEqual({ activations: 3 })
  expect(await rotateSecret(store, { from: SECRET, to: 'new' })).toEqual({ activations: 0 })

  const next = await startRecords(location, { secret: 'new' })
  const { live } = actIn(next.records, acme.id)
  const key = () => live()?.plugins[0]?.settings.key
  expect([key(), live()?.rollout?.plugins[0]?.settings.key]).toEqual(['live', 'rollout'])
  for (const _step of ['the rollout', 'the activation']) await rollBack(next.records, acme.by, { point: 'home' })
  expect(key()).toBe('hunter2')
  next.clock.ahead = HOUR
  await expect.poll(key, SOON).toBe('scheduled')
})
