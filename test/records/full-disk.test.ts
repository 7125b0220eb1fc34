import { randomBytes } from 'node:crypto'
import { sql } from 'drizzle-orm'
import { expect, test } from 'vitest'
import { dump, refused, startWithTenant } from '../support/records.js'
import { testPostgres } from '../support/store.js'

const LARGE = { text: randomBytes(100_000).toString('hex') }

test('an upload that finds SQLite full leaves nothing, pages go on, and it works once there is space', async () => {
  const { store, acme } = await startWithTenant('sqlite')
  await acme.upload()
  await acme.activate('home', { name: 'hello', version: 'latest' })
  const allow = (pages: number) => store.db.values(sql.raw(`pragma max_page_count = ${pages}`))
  const { throttles: _counted, ...before } = await dump(store)
  await allow(1)
  await expect(acme.upload(LARGE)).rejects.toMatchObject(refused('store-full', 'no space'))
  expect(await dump(store)).toMatchObject(before)
  expect(await acme.render()).toContain('Hello')
  await allow(1_000_000)
  await acme.upload(LARGE)
  expect(acme.liveVersions()).toEqual(['hello@2'])
})

test("a change whose audit entry meets PostgreSQL's disk_full is not made", async () => {
  const postgres = await testPostgres()
  const url = await postgres.createDatabase()
  const { acme } = await startWithTenant({ url })
  await acme.upload()
  await postgres.query(
    `create function no_space() returns trigger language plpgsql as 'begin raise disk_full; end';
     create trigger no_space before insert on standin_store.standin_audit execute function no_space()`,
    url,
  )
  await expect(acme.activate('home', { name: 'hello' })).rejects.toMatchObject(refused('store-full'))
  expect(await acme.point()).toMatchObject({ revision: 0, plugins: [] })
})
