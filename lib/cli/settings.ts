import { readEnv } from '../server/env-files.js'
import { type Env, readSettings, type Settings } from '../server/settings.js'

/** The environment that `next start` has in the working folder. */
export function hostEnv(): Env {
  return readEnv('production')
}

export function hostSettings(): Settings {
  return readSettings(hostEnv())
}
