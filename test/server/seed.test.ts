import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test, vi } from 'vitest'
import { StandinError } from '../../lib/common/errors.js'
import type { Seed } from '../../lib/points/config.js'
import type { Records } from '../../lib/records/types.js'
import { seedAndWatch } from '../../lib/server/seed.js'
import { deleteTenant } from '../../lib/tenants/write.js'
import { actIn, addTenant, pluginSource, startRecords } from '../support/records.js'
import { STORE_KINDS, testFolder, testLocation } from '../support/store.js'

const SEED = { tenants: [{ slug: 'acme', name: 'Acme', activations: { home: ['hello'], login: ['hello'] } }] }

async function start(records: Records, seed: Seed = SEED) {
  const folder = testFolder()
  mkdirSync(join(folder, 'acme'))
  writeFileSync(join(folder, 'acme/hello.tsx'), pluginSource({ points: ['home', 'login'], capabilities: ['storage'] }))
  await (await seedAndWatch(records, { seed, folder })).close()
}

const acmeOf = (records: Records) => actIn(records, records.lookup.bySlug('acme')?.id ?? '')

describe.each(STORE_KINDS)('the seed on %s', (kind) => {
  test('is applied once, by servers that start together, and live on each when its start ends', async () => {
    const location = await testLocation(kind)
    const [one, two] = await Promise.all([startRecords(location), startRecords(location)])
    await Promise.all(
      [one, two].map(async ({ records }) => {
        await start(records)
        expect(acmeOf(records).liveVersions('login')).toEqual(['hello@1'])
      }),
    )
    const acme = acmeOf(one.records)
    expect(await acme.point()).toMatchObject({ revision: 1, plugins: [{ followsLatest: true, grant: ['storage'] }] })
    expect([...one.logged, ...two.logged]).toEqual([])
    await deleteTenant(one.records, acme.by)
    await start(one.records)
    expect(one.records.lookup.bySlug('acme')).toBeUndefined()
  })

  test('leaves alone a store that has tenants', async () => {
    const { records } = await startRecords(kind)
    await addTenant(records, 'globex')
    await start(records)
    expect(records.lookup.bySlug('acme')).toBeUndefined()
  })

  test('is finished by the next start when one is cut short', async () => {
    const { records, store } = await startRecords(kind)
    const transaction = store.transaction
    const failing = vi
      .spyOn(store, 'transaction')
      .mockImplementation((lock, work) =>
        acmeOf(records).live()
          ? Promise.reject(new StandinError('store-unavailable', 'Gone.'))
          : transaction(lock, work),
      )
    await expect(start(records)).rejects.toThrow('Gone.')
    failing.mockRestore()
    const acme = acmeOf(records)
    await acme.activate('home')
    await start(records)
    expect([acme.liveVersions('home'), acme.liveVersions('login')]).toEqual([[], ['hello@1']])
  })

  test('stores nothing when a tenant is wrong, and reports an activation that is', async () => {
    const { records, logged } = await startRecords(kind)
    await expect(start(records, { tenants: [...SEED.tenants, { slug: 'No Slug', name: 'A' }] })).rejects.toThrow(
      '"No Slug"',
    )
    await start(records, {
      tenants: [{ slug: 'acme', name: 'Acme', activations: { login: ['helo'], home: ['hello'] } }],
    })
    expect(logged).toMatchObject([{ point: 'login', error: expect.stringContaining('Did you mean "hello"?') }])
    expect(acmeOf(records).liveVersions()).toEqual(['hello@1'])
  })
})
