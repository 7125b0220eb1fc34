import { beforeAll, describe, expect, test } from 'vitest'
import { changesNothingElse } from '../hosts/differential.js'
import { featuresWork } from '../hosts/features.js'
import { keepsPages } from '../hosts/kept-pages.js'
import { tenantWith } from '../hosts/steps.js'
import { buildHost, shown, useHost } from '../support/e2e.js'
import { NEXT } from '../support/host.js'

const cwd = 'test/hosts/conventions'
const SHELLS = { CACHE_COMPONENTS: '1' }

describe.each([
  ['without cacheComponents', {}],
  ['with cacheComponents', SHELLS],
])('%s', (_name, env) => {
  beforeAll(() => buildHost(cwd, env))
  const host = useHost({ cwd, args: [NEXT, 'start'], env })
  changesNothingElse(host, { shells: env === SHELLS })
  featuresWork(host)
  keepsPages(host)

  describe('behind a custom server without PORT', () => {
    const custom = useHost({ cwd, args: ['custom-server.mjs'], env })

    test("a POST runs the plugin's action and gets the page", async () => {
      const shop = await tenantWith(
        custom,
        "plain: { action: () => 'Done', component: ({ result }) => <h1>{result}</h1> }",
      )
      const posted = await shop.fetch('/plain', { body: new URLSearchParams('a=1') })
      expect([posted.status, shown(posted)]).toEqual([200, expect.stringContaining('<h1>Done</h1>')])
    })
  })
})

describe('under next dev, with cacheComponents', () => {
  featuresWork(useHost({ cwd, args: [NEXT, 'dev'], env: { ...SHELLS, NODE_ENV: 'development' } }))
})
