import { existsSync, readFileSync } from 'node:fs'
import { parseEnv } from 'node:util'
import { type Env, readSettings, type Settings } from '../server/settings.js'

/** What `next start` reads, the first to set a variable winning. */
const ENV_FILES = ['.env.production.local', '.env.local', '.env.production', '.env']

/** The environment that the host's server has when it is started in the working folder. */
export function hostEnv(): Env {
  const files = ENV_FILES.filter((file) => existsSync(file)).map((file) => parseEnv(readFileSync(file, 'utf8')))
  const written: Env = Object.assign({}, ...files.toReversed())
  const expand = (value = '', depth = 0): string =>
    value.replace(/\\\$|\$\{(\w+)(?::-([^}]*))?\}|\$(\w+)/g, (_match, braced, fallback = '', bare) => {
      const name = braced ?? bare
      if (!name) return '$'
      return process.env[name] || (depth < 10 && expand(written[name], depth + 1)) || fallback
    })
  return {
    ...Object.fromEntries(Object.entries(written).map(([name, value]) => [name, expand(value)])),
    ...process.env,
  }
}

export function hostSettings(): Settings {
  return readSettings(hostEnv())
}
