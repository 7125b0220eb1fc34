// A server that is killed as soon as `emit` has resolved. It has no sandbox, so it can never deliver.
import { z } from 'zod'
import { createRuntime } from '../../../dist/runtime/runtime.js'
import { openRecords } from '../../../dist/server/open-records.js'
import { openStore } from '../../../dist/store/open.js'

const { location, secret, tenantId } = JSON.parse(process.argv[2])
const point = {
  kind: 'event',
  id: 'placed',
  description: '',
  data: z.object({ mode: z.string() }),
  sample: { mode: '' },
}
const config = { points: [point] }
const store = await openStore(location)
const names = { consoleHostname: 'localhost', tenantDomain: 'localhost' }
const records = await openRecords({ store, log: console, config, secret, ...names })
const runtime = await createRuntime({ config: () => config, store, records, log: console })
await runtime.emit({ tenant: records.lookup.byId(tenantId), visitorKey: null, preview: null }, point, { mode: 'live' })
process.kill(process.pid, 'SIGKILL')
