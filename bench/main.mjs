import { cpus } from 'node:os'
import { parseArgs } from 'node:util'
import { table } from './figures.mjs'
import { catalog, radix } from './measures/against-native.mjs'
import { firstRequest, uploadToLive } from './measures/first-request.mjs'
import { manyTenants } from './measures/many-tenants.mjs'
import { nodeVm } from './measures/node-vm.mjs'
import { noisyNeighbour } from './measures/noisy-neighbour.mjs'
import { nothingActive } from './measures/nothing-active.mjs'

const MEASURES = {
  catalog,
  nothingActive,
  firstRequest,
  manyTenants,
  noisyNeighbour,
  uploadToLive,
  radix,
  nodeVm,
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    json: { type: 'boolean' },
    reuse: { type: 'boolean' },
    'no-build': { type: 'boolean' },
    rounds: { type: 'string', default: '15' },
    seconds: { type: 'string', default: '1' },
  },
})
const unknown = positionals.find((name) => !Object.hasOwn(MEASURES, name))
if (unknown) throw new Error(`"${unknown}" is not a measure. There are: ${Object.keys(MEASURES).join(', ')}.`)

const options = { rounds: Number(values.rounds), seconds: Number(values.seconds), reuse: values.reuse }
const figures = []
for (const name of positionals.length ? positionals : Object.keys(MEASURES)) {
  console.error(`Measuring ${name}…`)
  figures.push(...(await MEASURES[name](options)))
}

const machine = `${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}`
console.error(`\n${values.json ? table(figures) : machine}\n`)
console.log(values.json ? JSON.stringify({ machine, figures }, null, 2) : table(figures))
