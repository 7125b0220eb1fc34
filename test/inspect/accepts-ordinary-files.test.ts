import { transformSync } from 'esbuild'
import { expect, test } from 'vitest'
import { guestJob } from '../../lib/inspect/inspector'
import { renderRules, sampleInput } from '../../lib/inspect/samples'
import { toHtml } from '../../lib/testing/html'
import { SAVED_AS, windows1252 } from '../compiler/encodings'
import { librariesOf, refusalOf, textOf } from '../compiler/support'
import { inspector, sandbox } from '../support/sandbox'
import { site } from './site'
import { inspect, pluginWith, uploadOf } from './support'

const CLEAN = `import { definePlugin } from 'standin/plugin'

const Page = ({ settings }) => <h1 title={\`two
lines\`}>{settings.heading} – 5 €</h1>

export default definePlugin({
  name: 'café'.slice(0, 3),
  settings: { heading: { type: 'string', default: 'Grüße' } },
  css: \`h1::after {
    content: 'é' }\`,
  points: { login: { component: Page } },
})
`

async function outcomeOf(content: string | Uint8Array, filename = 'a.tsx') {
  const upload = uploadOf(content, { filename })
  const { manifest, program, warnings } = await inspector.plugin(upload)
  const [login] = site.points
  const { outcome } = await sandbox.call({
    ...guestJob(upload, program),
    point: 'login',
    operation: 'render',
    input: sampleInput(login, { heading: manifest.settings.heading.default }),
    rules: renderRules(login, site, manifest),
    hostCall: async () => null,
  })
  return {
    manifest,
    warnings: warnings.map(({ message }) => message),
    html: outcome.type === 'rendered' && toHtml(outcome.nodes),
  }
}

test('the clean file', async () => {
  expect(await outcomeOf(CLEAN)).toEqual({
    html: '<h1 title="two\nlines">Grüße – 5 €</h1>',
    warnings: [expect.stringContaining('offers none of the actions')],
    manifest: {
      name: 'caf',
      description: '',
      settings: { heading: { type: 'string', default: 'Grüße' } },
      capabilities: [],
      points: { login: { kind: 'page', hasAction: false } },
      libraries: [],
      style: {
        asset: expect.stringMatching(/^\w{32}\.css$/),
        scope: expect.stringMatching(/^[0-9a-f]{10}$/),
        names: { families: [], keyframes: [], properties: [] },
        isolated: false,
        inBrowser: false,
      },
      browser: null,
    },
  })
})

test.each<[string, string | Uint8Array, string?]>([
  ...Object.entries(SAVED_AS).map(([name, save]): [string, Uint8Array] => [name, save(CLEAN)]),
  ['Windows-1252', windows1252(CLEAN)],
  ['a name from a download', CLEAN, 'Login Page (2).TSX'],
  ['JSX in .js', CLEAN, 'a.js'],
  ['a licence comment', `/*! © Acme\n * @license MIT */\n${CLEAN}`],
  ["'use client'", `'use client'\n${CLEAN}`],
  ['a JSX pragma', `/** @jsxImportSource preact */\n${CLEAN}`],
  ['import React', `import React from 'react'\n${CLEAN}`],
  ['type-only imports', `import type { Props } from './types'\n${CLEAN.replace('settings })', 'settings }: Props)')}`],
  [
    'minified ESM',
    transformSync(CLEAN, { loader: 'tsx', jsx: 'automatic', format: 'esm', minify: true }).code,
    'a.mjs',
  ],
  [
    'metadata in constants',
    `${CLEAN.replace('export default definePlugin(', 'const all = (')}export default definePlugin({ ...all })`,
  ],
  ['a point in another letter case', CLEAN.replace('login:', 'LogIn:')],
])('%s gives the same result', async (_name, content, filename) => {
  expect(await outcomeOf(content, filename)).toEqual(await outcomeOf(CLEAN))
})

test('a plugin with everything', async () => {
  const source = pluginWith(
    `description: ' Two\\nlines ',
    capabilities: ['browser', 'storage', 'storage', 'service:inventory', 'fetch:API.example.com', 'redirect:bücher.example:8443'],
    css: 'b { background: url(data:image/png;base64,AQID) }',
    points: {
      login: { component: memo(() => <Form action="signIn"><Counter /></Form>), action() {} },
      'product.aside': { when: { 'product.tags': ['book', 'map'] }, component: () => <Host.Badge tone={tone} /> },
      'checkout.validate': { run: () => ({ errors: [] }) },
      'order.placed': { on() {} },
      'custom:Review.Added': { on() {} },
    }`,
    "import { memo } from 'react'\nimport { tone } from 'lib:ui'\nconst Counter = island(() => <b onClick={() => {}} />)",
  )
  const { manifest, assets, warnings } = await inspect(source, {
    libraries: librariesOf({ 'ui@1.0.0': "export const tone = 'a'" }),
  })
  expect(warnings).toEqual([])
  expect(manifest).toMatchObject({
    description: 'Two lines',
    capabilities: [
      'browser',
      'storage',
      'service:inventory',
      'fetch:api.example.com',
      'redirect:xn--bcher-kva.example:8443',
    ],
    points: {
      login: { kind: 'page', hasAction: true },
      'product.aside': { kind: 'slot', when: { 'product.tags': ['book', 'map'] } },
      'checkout.validate': { kind: 'rule' },
      'order.placed': { kind: 'event' },
      'custom:review.added': { kind: 'event' },
    },
    libraries: [{ name: 'ui', version: '1.0.0' }],
    browser: { islands: ['Counter'], declarations: [{ name: 'Counter', line: 16 }] },
  })
  const [script, sheet, image] = assets
  expect([script.name, sheet.name]).toEqual([manifest.browser?.asset, manifest.style?.asset])
  expect(textOf(sheet)).toContain(`url(/assets/${image.name})`)
})

test('a stored source is rebuilt although the site has changed and the trial would fail', async () => {
  const source = pluginWith(
    "capabilities: ['service:gone'], points: { gone: { run() {} }, login: { component: () => null.a } }",
  )
  const { manifest } = await inspector.rebuild(uploadOf(source))
  expect(manifest).toMatchObject({
    capabilities: ['service:gone'],
    points: { gone: { kind: 'rule' }, login: { kind: 'page' } },
  })
})

test('a library needs no default export, and gives what it imports', async () => {
  const upload = uploadOf("export * from 'lib:base'\r\n", {
    libraries: librariesOf({ 'base@2.0.0': 'export const a = 1' }),
  })
  expect(await inspector.library(upload, { name: 'ui', version: '1.0.0' })).toEqual({
    source: "export * from 'lib:base'\n",
    libraries: [{ name: 'base', version: '2.0.0' }],
  })
})

test.each([
  ['closes a circle', "import 'lib:cards'", 'ui', '1.1.0', 'circular: lib:ui@1.1.0 → lib:cards@1.0.0 → lib:ui@1.1.0'],
  ['throws', "\nthrow new Error('no')", 'ui', '1.1.0', 'a.tsx:2:'],
  ['has a bad name', ';', 'My UI', '1.1.0', 'cannot name a library'],
  ['has a bad version', ';', 'ui', '1.1', 'is not a version'],
])('a library that %s is refused', async (_name, source, name, version, text) => {
  const libraries = librariesOf({ 'ui@1.0.0': ';', 'cards@1.0.0': "import 'lib:ui@^1'" })
  expect((await refusalOf(inspector.library(uploadOf(source, { libraries }), { name, version }))).message).toContain(
    text,
  )
})
