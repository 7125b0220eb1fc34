import { expect, test } from 'vitest'
import { z } from 'zod'
import { describeSite } from '../../lib/points/description.js'
import { definePage } from '../../lib/points/index.js'
import { tryLivePlugins } from '../../lib/releases/try-live-plugins.js'
import { uploadPlugin } from '../../lib/releases/upload.js'
import { readStore } from '../../lib/store/open.js'
import { config, file, startWithTenant } from '../support/records.js'
import { testLocation } from '../support/store.js'

const PRODUCT_PAGE = `export default {
  name: 'product-page',
  points: { product: { component: ({ data }) => <h1>{data.product.name}</h1> } },
}`

test('the live plugins that a change to the points would break are listed, and no others', async () => {
  const location = await testLocation()
  const { records, acme } = await startWithTenant(location)
  await uploadPlugin(records, acme.by, file(PRODUCT_PAGE))
  await acme.upload()
  await acme.upload({ name: 'unused', points: ['login'] })
  await acme.activate('product', { name: 'product-page' })
  await acme.activate('home', { name: 'hello' })
  expect(await readStore(location, (db) => tryLivePlugins(db, records))).toEqual({ tried: 2, broken: [] })

  const renamed = definePage({
    id: 'product',
    route: '/products/[id]',
    description: '',
    data: z.object({ item: z.string() }),
    sample: { item: '' },
  })
  const site = describeSite({ points: [...config.points.filter(({ id }) => id === 'home'), renamed] })
  const { broken } = await readStore(location, (db) => tryLivePlugins(db, { ...records, site }))
  expect(broken).toMatchObject([
    { tenant: 'acme', name: 'product-page', version: 1, points: ['product'], diagnostics: [{ line: 3 }] },
  ])
})
