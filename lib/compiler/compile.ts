import type { Diagnostic } from '../common/errors.js'
import { Embedded } from './assets.js'
import { writeScript } from './browser-script.js'
import type { Files } from './bundle.js'
import { isClientFile, seemsToAskForBrowser } from './client/directive.js'
import { readPackedClient } from './client/packed.js'
import { buildClientSide, findClientCode } from './client/side.js'
import { refusal, START, tidy } from './diagnostics.js'
import { buildGuest } from './guest.js'
import { extractIslands } from './islands/extract.js'
import { link } from './link.js'
import { prepare } from './prepare.js'
import { type Module, readModule } from './syntax/module.js'
import type { Compiled, CompileInput, Libraries } from './types.js'

const NO_LIBRARIES: Libraries = {
  versions: async () => [],
  read: () => Promise.reject(new Error('There are no libraries.')),
}

/** Compiles in this process, with no bound on time or memory. What a tenant sends goes through `createCompiler`. */
export async function compile(input: CompileInput, libraries = NO_LIBRARIES): Promise<Compiled> {
  const { filename, source, assetBase = '/', library, hoist = true } = input
  const { server, client: packed } = readPackedClient(filename, source)
  const module = readModule(filename, server)
  const [upload, ...needed] = await link(module, libraries, library)
  if (!library && !module.definition.length) throw refusal('metadata-invalid', filename, [noDefaultExport(module)])

  const embedded = new Embedded(assetBase)
  const files: Files = [prepare(upload, filename, embedded), ...needed.map((file) => prepare(file, filename, embedded))]
  const clientCode = library ? null : findClientCode(files, packed)
  const isSent = input.sendsClientCode ?? seemsToAskForBrowser(module)
  const client = clientCode && isSent ? await buildClientSide(files, packed, libraries, embedded) : null
  // The handlers of a file that is itself a client module are no mistake.
  const islands = library || (client && !packed && isClientFile(module)) ? null : await extractIslands(files, isSent)

  const sides = [islands, client].filter((side) => side !== null)
  const written = sides.length
    ? await writeScript(
        filename,
        sides.map(({ piece }) => piece),
        client !== null,
      )
    : null
  const program = await buildGuest(files, hoist && !library, client?.boundary)
  return {
    program: written ? { ...program, browserMap: written.map } : program,
    browser: written && {
      script: written.script,
      islands: sides.flatMap(({ names }) => names),
      declarations: sides.flatMap(({ declarations }) => declarations),
      packages: written.packages,
      globals: [...new Set(sides.flatMap(({ globals }) => globals))],
    },
    clientCode: clientCode && { ...clientCode, isSent },
    islandFaults: tidy(islands?.faults ?? []),
    assets: embedded.assets,
    libraries: needed.flatMap(({ pin }) => pin ?? []),
    warnings: tidy([...sides.flatMap(({ warnings }) => warnings), ...(islands?.faults ?? [])]),
    places: placesOf(module),
  }
}

function noDefaultExport({ references, locate }: Module): Diagnostic {
  const likely = references.find(({ name }) => name === 'definePlugin')
  const message = 'has no default export. Write "export default definePlugin({ name, points })".'
  return { ...(likely ? locate(likely.start) : START), message }
}

function placesOf({ definition, locate }: Module): Compiled['places'] {
  return new Map(definition.map(({ path, key }) => [path.join('/').toLowerCase(), locate(key.start)]))
}
