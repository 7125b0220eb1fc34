import { expect, test } from 'vitest'
import { createPreview } from '../../lib/previews/create.js'
import { openPreview } from '../../lib/previews/open.js'
import { uploadPlugin } from '../../lib/releases/upload.js'
import { previews } from '../../lib/store/schema.js'
import { addTenant, file, pluginSource, refused, startWithTenant } from '../support/records.js'

const settings = { label: { type: 'string', default: 'plain' } }

async function start() {
  const { records, acme } = await startWithTenant()
  await acme.upload({ settings })
  const link = (label, options = {}, { by } = acme) =>
    createPreview(records, by, {
      point: 'home',
      plugins: [{ name: 'hello', settings: label && { label } }],
      minutes: 60,
      ...options,
    })
  const open = ({ token }) => openPreview(records, acme.id, token)
  const label = async (made) => (await open(made)).points.get('home')[0].settings.label
  return { records, acme, link, open, label }
}

test("an editing screen's previews replace each other, and no link that was shared or is another's", async () => {
  const { records, link, label } = await start()
  const shared = await link('shared')
  const first = await link('one', { editing: true, replaces: shared.token })
  const second = await link('two', { editing: true, replaces: first.token })
  expect(await records.store.db.$count(previews)).toBe(2)
  const globex = await addTenant(records, 'globex')
  await globex.upload({ settings })
  await link('theirs', { editing: true, replaces: second.token }, globex)
  expect([await label(shared), await label(second)]).toEqual(['shared', 'two'])
})

test('only a link that asks for them gets sample data and a report', async () => {
  const { link, open } = await start()
  expect(Object.keys(await open(await link('a')))).toEqual(['id', 'expiresAt', 'points', 'draftRevision'])
  const asked = await open(await link('a', { data: 'sample', editing: true }))
  expect([[...asked.samples.keys()], asked.renders]).toEqual([['home'], []])
})

test('a setting that is left out has its live value, or with `exact` its default', async () => {
  const { acme, link, label } = await start()
  await acme.activate('home', { name: 'hello', settings: { label: 'live' } })
  expect([await label(await link(undefined)), await label(await link(undefined, { exact: true }))]).toEqual([
    'live',
    'plain',
  ])
})

test('an upload that names the version it is based on does not pass over a newer one', async () => {
  const { records, acme } = await start()
  const save = (text, basedOn) => uploadPlugin(records, acme.by, { ...file(pluginSource({ text })), basedOn })
  await expect(save('Thought new', 0)).rejects.toMatchObject(refused('conflict', 'version 1'))
  expect((await save('Theirs', 1)).version).toBe(2)
  await expect(save('Mine', 1)).rejects.toMatchObject(refused('conflict', 'ann@example.com has uploaded version 2'))
  expect(await save('Theirs', 1)).toMatchObject({ version: 2, created: false })
})
