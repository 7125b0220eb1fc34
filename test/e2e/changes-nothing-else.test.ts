import { beforeAll, describe } from 'vitest'
import { changesNothingElse } from '../hosts/differential.js'
import { buildHost, useHost } from '../support/e2e.js'
import { NEXT } from '../support/host.js'

const cwd = 'test/hosts/conventions'

describe.each([
  ['without cacheComponents', {}],
  ['with cacheComponents', { CACHE_COMPONENTS: '1' }],
])('%s', (_name, env) => {
  beforeAll(() => buildHost(cwd, env))
  changesNothingElse(useHost({ cwd, args: [NEXT, 'start'], env }), { shells: 'CACHE_COMPONENTS' in env })
})
