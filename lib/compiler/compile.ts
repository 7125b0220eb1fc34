import type { Diagnostic } from '../common/errors.js'
import { Embedded } from './assets.js'
import type { Files } from './bundle.js'
import { refusal, START } from './diagnostics.js'
import { buildGuest } from './guest.js'
import { buildBrowser } from './islands/browser.js'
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
  const module = readModule(filename, source)
  const [upload, ...needed] = await link(module, libraries, library)
  if (!library && !module.definition.length) throw refusal('metadata-invalid', filename, [noDefaultExport(module)])

  const embedded = new Embedded(assetBase)
  const files: Files = [prepare(upload, filename, embedded), ...needed.map((file) => prepare(file, filename, embedded))]
  const { browser, warnings } = library ? { browser: null, warnings: [] } : await buildBrowser(files)
  return {
    program: await buildGuest(files, hoist && !library),
    browser,
    assets: embedded.assets,
    libraries: needed.flatMap(({ pin }) => pin ?? []),
    warnings,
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
