import { expect, test } from 'vitest'
import { plugin, useSite } from './site.js'

const { site, author } = useSite()
const OFFLINE = { env: { STANDIN_URL: '', STANDIN_TOKEN: '' } }

test.each([
  ['an empty file', ''],
  ['a syntax error', 'export default {\n  name: ,\n}'],
  ['an unknown point', plugin('a', 'Logn: { component: () => null }')],
  ['imports that cannot be resolved', `import 'node:fs'\nimport './gone'\n${plugin('a')}`],
  ['a component that throws on the sample', plugin('a', 'product: { component: ({ data }) => data.item.name }')],
])("check gives the server's own refusal of %s", async (_what, source) => {
  const { must, json, upload } = await author({ 'a.tsx': source })
  await must(['types'])
  const { code, diagnostics } = await upload(source, 'a.tsx').catch((error) => error)
  const expected = { code, diagnostics: diagnostics.map((each) => ({ file: 'a.tsx', ...each })) }
  expect(await json(['check', 'a.tsx'], OFFLINE)).toMatchObject({ exit: 1, error: expected })
})

test("check holds a file to the tenant's saved limits", async () => {
  const { must, json, tenant } = await author({ 'a.tsx': plugin('a') })
  await site.api('PUT /tenants/{tenant}/limits', { tenant, body: { overrides: { fileBytes: 50 } } })
  await must(['types'])
  expect(await json(['check', 'a.tsx'], OFFLINE)).toMatchObject({
    exit: 1,
    error: { code: 'too-large', limit: 'fileBytes' },
  })
})

test('a pushed library is known to check at once', async () => {
  const { must, json } = await author({
    'stars.ts': "export { stars } from './more'",
    'more.ts': "export const stars = (count: number) => '*'.repeat(count)",
    'a.tsx': `import { stars } from 'lib:stars@^1.0.0'\n${plugin('a', 'home: { component: () => stars(2) }')}`,
  })
  await must(['types'])
  expect(await json(['check', 'a.tsx'])).toMatchObject({ exit: 1, error: { code: 'import-unresolved' } })
  await must(['check', 'stars.ts', '--library', 'stars@1.2.0'])
  expect(await must(['push', 'stars.ts', '--library', 'stars@1.2.0'])).toContain('Pushed lib:stars@1.2.0')
  expect((await json(['check', 'a.tsx'], OFFLINE)).manifest.libraries).toEqual([{ name: 'stars', version: '1.2.0' }])
  expect(await must(['list', 'libraries'])).toMatch(/stars +1\.2\.0/)
})

test('check says for whom a render is reused, or which read prevents it, in the file that has the read', async () => {
  const entries = `home: { component: () => year() },
    login: { component: ({ request }) => request.locale + year(), reuseSeconds: 60 },
    'site.banner': { component: () => 'Hello' }`
  const { must } = await author({
    'year.ts': '// The footer needs this.\nexport const year = () => Date.now()',
    'a.tsx': `import { year } from './year'\n${plugin('a', entries)}`,
  })
  await must(['types'])

  const printed = await must(['check', 'a.tsx'], OFFLINE)

  expect(printed).toMatch(
    /at home: Rendered for every request, because it reads the clock.*\(year\.ts:2:\d+\).*reuseSeconds/,
  )
  expect(printed).toContain('at login: Reused for requests with the same request.locale, for at most 60 seconds.')
  expect(printed).toContain('at site.banner: Reused for every visitor.')
})

test('a damaged site.json is named, with the fix', async () => {
  const { run } = await author({ 'a.tsx': plugin('a'), '.standin/site.json': '<<<<<<< HEAD' })
  expect(await run(['check', 'a.tsx'])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/site\.json is damaged.*standin types/),
  })
})
