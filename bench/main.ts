import { cpus } from 'node:os'
import { parseArgs } from 'node:util'
import { type Figure, type Options, table } from './figures.js'
import { largePage, smallPages } from './measures/against-native.js'
import { prerendered } from './measures/against-prerendered.js'
import { firstRequest, uploadToLive } from './measures/first-request.js'
import { manyTenants } from './measures/many-tenants.js'
import { noisyNeighbour } from './measures/noisy-neighbour.js'
import { nothingActive } from './measures/nothing-active.js'
import { sandboxAlone } from './measures/sandbox-alone.js'
import { scaling } from './measures/scaling.js'

type Measures = Record<string, (options: Options) => Promise<Figure[]>>

/** The measures that run when none is named. Together they end within ten minutes on two cores. */
const DEFAULT: Measures = {
  prerendered,
  smallPages,
  largePage,
  nothingActive,
  firstRequest,
  noisyNeighbour,
  uploadToLive,
}
const ALL: Measures = { ...DEFAULT, manyTenants, sandboxAlone, scaling }

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    all: { type: 'boolean' },
    json: { type: 'boolean' },
    'keep-tenants': { type: 'boolean', default: false },
    'no-build': { type: 'boolean' },
    rounds: { type: 'string', default: '9' },
    seconds: { type: 'string', default: '1' },
  },
})
const unknown = positionals.find((name) => !Object.hasOwn(ALL, name))
if (unknown) throw new Error(`"${unknown}" is not a measure. There are: ${Object.keys(ALL).join(', ')}.`)

const options = { rounds: Number(values.rounds), seconds: Number(values.seconds), keepTenants: values['keep-tenants'] }
const names = positionals.length ? positionals : Object.keys(values.all ? ALL : DEFAULT)
const figures: Figure[] = []
for (const [name, measure] of Object.entries(ALL)) {
  if (!names.includes(name)) continue
  console.error(`Measuring ${name}…`)
  figures.push(...(await measure(options)))
}

const machine = `${cpus().length} × ${cpus()[0]?.model}, Node ${process.versions.node}`
console.error(`\n${values.json ? table(figures) : machine}\n`)
console.log(values.json ? JSON.stringify({ machine, figures }, null, 2) : table(figures))
