import { beforeAll, describe } from 'vitest'
import { buildHost, useBrowser, useHost } from '../support/e2e.js'
import { NEXT } from '../support/host.js'
import { brokenPages } from './forms/broken-pages.js'
import { pasted } from './forms/pasted.js'
import { refusals } from './forms/refusals.js'
import { slots } from './forms/slots.js'
import { strangers } from './forms/strangers.js'
import { submitting } from './forms/submitting.js'

// These share one build and one server.
const cwd = 'test/hosts/forms'
beforeAll(() => buildHost(cwd))
const host = useHost({ cwd, args: [NEXT, 'start'] })
const open = useBrowser()

async function shopWith(...plugins) {
  const shop = await host.newTenant()
  for (const plugin of plugins) await shop.install(plugin)
  return shop
}

describe('submitting with JavaScript', () => submitting(shopWith, open))
describe('a refused form', () => refusals(shopWith, open))
describe('forms in slots', () => slots(shopWith, open))
describe('a POST from another site', () => strangers(shopWith, open))
describe('what people paste', () => pasted(host, open))
describe('ways to a broken page', () => brokenPages(shopWith, open))
