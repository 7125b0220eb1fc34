import { expect, test } from 'vitest'
import { plugin, useSite } from './site.js'

const { site, author } = useSite()
const SOON = { timeout: 60_000 }
const CONTROL = /(?!\n)[\p{Cc}\u202e]/u

test('dev previews each save of any file at one link, prints faults and logs, and leaves no version', async () => {
  const part = (text) => `export const Part = ({ request, log }) => {
  log('Rendering')
  if (request.query.has('fail')) throw new Error('On purpose')
  return <p>${text}</p>
}`
  const { start, write, visit, plugins, tenant } = await author({
    'a.tsx': `import { Part } from './part'\n${plugin('a', 'home: { component: Part }')}`,
    'part.tsx': part('First'),
  })
  const dev = start(['dev', 'a.tsx', '--json'])
  const last = () => dev.events().findLast(({ event }) => event !== 'log')
  await expect.poll(last, SOON).toMatchObject({ event: 'saved', name: 'a' })
  const token = new URL(last().url).searchParams.get('standin-preview')
  expect(await visit('home', { token })).toContain('First')
  expect(await visit()).toBe('the original')

  write({ 'part.tsx': 'export const Part = (' })
  await expect.poll(last, SOON).toMatchObject({ event: 'refused', error: { diagnostics: [{ file: 'part.tsx' }] } })
  expect(await visit('home', { token })).toContain('First')
  const refusal = async () => (await site.server.openPreview(site.server.lookup.bySlug(tenant).id, token)).draftRefusal
  expect(await refusal()).toMatch(/^part\.tsx:1:/)

  write({ 'part.tsx': part('Second') })
  await expect.poll(last, SOON).toMatchObject({ event: 'saved' })
  expect(await refusal()).toBeUndefined()
  expect(await visit('home', { token })).toContain('Second')

  await visit('home', { token, search: 'fail' })
  const failure = () => dev.events().find(({ level }) => level === 'error')
  await expect.poll(failure, SOON).toMatchObject({ event: 'log', file: 'part.tsx', line: 3 })
  expect(dev.events()).toContainEqual(expect.objectContaining({ event: 'log', message: 'Rendering' }))

  expect((await dev.interrupt()).code).toBe(0)
  expect(await visit('home', { token })).toBe('the original')
  expect(await plugins()).toEqual([])
})

test('dev starts on a broken file, and shows the link once it is mended', async () => {
  const { start, write } = await author({ 'a.tsx': 'export default {' })
  const { output } = start(['dev', 'a.tsx', '--path', '/login'])
  await expect.poll(() => output.stderr, SOON).toMatch(/^a\.tsx:1:\d+ /)
  write({ 'a.tsx': plugin('a') })
  await expect.poll(() => output.stdout, SOON).toContain('/login?standin-preview=')
})

test('logs prints the past, then follows without a gap or a repeat', async () => {
  const { start, json, upload, activate, visit } = await author()
  await upload(
    plugin('a', "home: { loader: ({ log, request }) => log('Visit', request.query.get('n')), component: () => null }"),
  )
  await activate('home', { name: 'a' })
  await visit('home', { search: 'n=1' })
  const follow = start(['logs', 'a', '--follow', '--json'])
  const messages = () => follow.events().map(({ message }) => message)
  await expect.poll(messages, SOON).toEqual(['Visit 1'])
  for (const n of [2, 3]) await visit('home', { search: `n=${n}` })
  await expect.poll(messages, SOON).toEqual(['Visit 1', 'Visit 2', 'Visit 3'])
  expect((await follow.interrupt()).code).toBe(0)

  expect((await json(['logs', '-n', '2'])).logs).toMatchObject([{ message: 'Visit 2' }, { message: 'Visit 3' }])
  expect((await json(['logs', '--level', 'error'])).logs).toEqual([])
})

test("a tenant's text sends no control code to the terminal, and forges no entry", async () => {
  const hostile = String.raw`'\x1b]0;title\x07\x9b2J\r\u202e\nforged'`
  const { run, must, upload, activate, visit } = await author({
    'throws.tsx': `throw new Error(${hostile})\n${plugin('b')}`,
  })
  await upload(
    plugin('a', `home: { loader: ({ log }) => log(${hostile}), component: () => null }`, `description: ${hostile}`),
  )
  await activate('home', { name: 'a' })
  await visit()
  await expect.poll(() => must(['logs']), SOON).toContain('forged')

  const commands = [['logs'], ['logs', '--json'], ['list'], ['list', '--json'], ['push', 'throws.tsx']]
  for (const { stdout, stderr } of await Promise.all(commands.map((args) => run(args)))) {
    expect(stdout + stderr).toContain('title')
    expect(stdout + stderr).not.toMatch(CONTROL)
    expect(stdout).not.toMatch(/^forged/m)
  }
})
