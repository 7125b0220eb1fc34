/** Runs the host's code, in a process of its own: that code may print, hold connections open, or exit. */
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { messageOf } from '../../../common/errors.js'
import { DEFAULT_LIMITS } from '../../../common/limits.js'
import { type Config, defineConfig } from '../../../points/config.js'
import { describeSite } from '../../../points/description.js'
import type { Loaded } from './config.js'
import { bundleConfig } from './config-bundle.js'

const [file = '', folder = ''] = process.argv.slice(2)
const skipped: Loaded['skipped'] = {}

async function load(): Promise<Loaded['host']> {
  const bundled = join(folder, 'config.mjs')
  await bundleConfig(file, bundled, (name, why) => Object.assign(skipped, { [name]: why }))
  const config: Config | undefined = (await import(pathToFileURL(bundled).href)).default
  if (!Array.isArray(config?.points)) throw new Error('Its default export must be defineConfig({ points: [ … ] }).')
  return { site: describeSite(defineConfig(config)), limits: { ...DEFAULT_LIMITS, ...config.limits } }
}

const loaded: Loaded = await load().then(
  (host) => ({ host, skipped }),
  (error) => ({ error: messageOf(error), skipped }),
)
process.send?.(loaded, () => process.exit())
