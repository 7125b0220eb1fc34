import { expect, test } from 'vitest'
import { plugin, useSite } from './site.js'

const { site, author } = useSite()
const heading = (text, fields = '') => plugin('a', `home: { component: () => <h1>${text}</h1> }`, fields)
const banner = (name, fields = '', text = '') => plugin(name, `'site.banner': { component: () => '${text}' }`, fields)

test('push, activate, roll back and deactivate', async () => {
  const { must, write, visit, json } = await author({ 'a.tsx': heading('One') })
  expect(await must(['push', 'a.tsx'])).toContain('It is not live')
  expect(await visit()).toBe('the original')
  expect(await must(['activate', 'a'])).toBe('Live at home: a@1\n')

  write({ 'a.tsx': heading('Two') })
  await must(['push', 'a.tsx', '--activate'])
  expect(await visit()).toContain('Two')
  expect(await must(['list'])).toMatch(/^a +2 +home@2/m)
  await must(['rollback', 'home'])
  expect(await visit()).toContain('One')

  await must(['activate', 'a@latest'])
  write({ 'a.tsx': heading('Three') })
  expect(await json(['push', 'a.tsx'])).toMatchObject({ version: 3, live: ['home'] })
  expect(await must(['list', 'points'])).toMatch(/^home +page +\/ +a@3 \(follows latest\)/m)
  expect(await must(['deactivate', 'a'])).toBe('Live at home: the original\n')
  expect((await json(['rollback', 'login'])).exit).toBe(4)
  expect((await json(['activate', 'a@9'])).exit).toBe(2)
})

test('a capability is granted only by name, and then kept', async () => {
  const { run, must, write, live } = await author({ 'a.tsx': heading('One', "capabilities: ['storage']") })
  expect(await run(['push', 'a.tsx', '--activate'])).toMatchObject({
    code: 4,
    stderr: expect.stringContaining('add --grant storage'),
  })
  expect(await live('home')).toEqual([])
  await must(['activate', 'a', '--grant', 'storage'])

  write({ 'a.tsx': heading('Two', "capabilities: ['storage', 'browser']") })
  const { code, stderr } = await run(['push', 'a.tsx', '--activate'])
  expect([code, stderr]).toEqual([
    4,
    expect.stringMatching(/Pushed a@2.*visitor's own rights.*add --grant browser\n$/s),
  ])
  expect(await live('home')).toMatchObject([{ version: 1, grant: ['storage'] }])
})

test("activating keeps the plugin's settings and secrets, and the slot's other plugins in their order", async () => {
  const kept = "zip: { type: 'string' }, count: { type: 'integer', default: 1 }, key: { type: 'string', secret: true }"
  const { must, upload, activate, live } = await author({ 'b.tsx': banner('b', `settings: { ${kept} }`) })
  await upload(banner('a', `settings: { ${kept} }, capabilities: ['storage']`))
  await upload(banner('b', `settings: { ${kept}, old: { type: 'string' } }`))
  await upload(banner('c'))
  await upload(banner('d'))
  await activate(
    'site.banner',
    { name: 'a', version: 'latest', settings: { zip: '1', key: 'secret' }, grant: ['storage'] },
    { name: 'b', settings: { zip: '2', key: 'secret', old: 'x' } },
    { name: 'c' },
  )
  const [a, , c] = await live('site.banner')

  expect(await must(['push', 'b.tsx', '--activate', '--set', 'count=3'])).toContain('The setting "old" is dropped')
  await must(['activate', 'd'])
  const b = { name: 'b', version: 2, settings: { zip: '2', count: 3 }, secrets: ['key'] }
  expect(await live('site.banner')).toMatchObject([a, b, c, { name: 'd' }])
  await must(['activate', 'b', '--set', 'zip=123'])
  expect((await live('site.banner'))[1].settings).toEqual({ zip: '123', count: 3 })
})

test("a neighbour's newer version that awaits approval does not go live, nor stand in the way", async () => {
  const { must, upload, activate, live } = await author({ 'b.tsx': banner('b') })
  await upload(banner('a'))
  await activate('site.banner', { name: 'a', version: 'latest' })
  await upload(banner('a', "capabilities: ['storage']"))
  await must(['push', 'b.tsx', '--activate'])
  expect(await live('site.banner')).toMatchObject([{ name: 'a', version: 1, grant: [] }, { name: 'b' }])
})

test('a running rollout stops all points until --end-rollout, and --point picks one', async () => {
  const both = plugin('a', 'home: { component: () => null }, login: { component: () => null }')
  const { must, json, upload, live, tenant } = await author()
  await upload(both)
  await site.api('PUT /tenants/{tenant}/points/{point}/rollout', {
    tenant,
    point: 'login',
    body: { plugins: [{ name: 'a' }], percent: 5 },
  })
  expect(await json(['activate', 'a'])).toMatchObject({ exit: 4, error: { code: 'conflict' } })
  await must(['activate', 'a', '--point', 'login', '--end-rollout'])
  expect([await live('home'), await live('login')]).toMatchObject([[], [{ name: 'a' }]])
})
