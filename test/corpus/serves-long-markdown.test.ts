import { resolve } from 'node:path'
import { expect, test } from 'vitest'
import { readPluginFile } from '../../lib/cli/author/plugin-file.js'
import { activate } from '../../lib/releases/activate.js'
import { uploadPlugin } from '../../lib/releases/upload.js'
import { openShop } from '../runtime/support/site.js'
import { htmlOf } from '../support/render.js'

test('10 KB of constant Markdown is served under the default limits of CPU time and memory', async () => {
  const { shop, records, guest } = await openShop({ config: { limits: {} } })
  const file = await readPluginFile(resolve('test/corpus/pages/parts/long-markdown.tsx'), { pack: true })
  await uploadPlugin(records, shop.by, file)
  await activate(records, shop.by, { point: 'home', plugins: [{ name: 'long-markdown' }] })

  const outcomes = await Promise.all(['a', 'b', 'c'].map((id) => shop.render(id, { user: { id } })))

  expect(outcomes.map(({ error }) => error)).toEqual([undefined, undefined, undefined])
  expect(outcomes.map(({ nodes }) => htmlOf(nodes).match(/<table>/g).length)).toEqual([70, 70, 70])
  expect(guest).toHaveBeenCalledTimes(1)
})
