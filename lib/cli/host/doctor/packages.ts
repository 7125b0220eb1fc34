/** Loads the parts with native code, which a package manager may have left unbuilt or built for another machine. */
import { messageOf } from '../../../common/errors.js'
import { DEFAULT_LIMITS } from '../../../common/limits.js'
import { defineConfig } from '../../../points/config.js'
import { definePage } from '../../../points/define.js'
import { describeSite } from '../../../points/description.js'
import { loadDriver, storeLocation } from '../../../store/open.js'
import { withInspector } from '../../inspector.js'
import { hostSettings } from '../../settings.js'
import { type Finding, problem } from './findings.js'

/** It has markup and CSS, so that every native part of the compiler takes a turn. */
const SAMPLE = `import { definePlugin } from 'standin/plugin'
export default definePlugin({ name: 'sample', css: 'p { color: red }', points: { sample: { component: () => <p /> } } })`

export async function checkDriver(): Promise<Finding[]> {
  let location: ReturnType<typeof storeLocation>
  try {
    location = storeLocation(hostSettings())
  } catch {
    // The check of the settings has reported why.
    return []
  }
  await loadDriver(location)
  return []
}

export async function checkCompiler(): Promise<Finding[]> {
  const points = [definePage({ id: 'sample', route: '/', description: 'A sample' })]
  const upload = {
    tenantId: 'doctor',
    filename: 'sample.tsx',
    bytes: Buffer.from(SAMPLE),
    site: describeSite(defineConfig({ points })),
    limits: DEFAULT_LIMITS,
    libraries: { versions: async () => [], read: () => Promise.reject(new Error('The sample has no libraries.')) },
    assetBase: '/',
  }
  try {
    await withInspector((inspector) => inspector.plugin(upload))
    return []
  } catch (error) {
    const fix = 'Install the packages again on this machine, with their optional dependencies.'
    return [problem(`A plugin cannot be uploaded here. ${fix}\n${messageOf((error as Error).cause ?? error)}`)]
  }
}
