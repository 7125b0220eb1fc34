import { StandinError } from '../../common/errors.js'
import { explainMissingAddon } from './advice.js'
import { builtIn } from './built-in.js'
import type { Engine } from './engine.js'

/** Before 22.13 the module needed a flag. Importing it to find out would print a warning in the host's log. */
function hasBuiltIn(): boolean {
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number)
  return major > 23 || (major === 23 && minor >= 4) || (major === 22 && minor >= 13)
}

/** The `sqlite3` package where it loads, and otherwise Node's own SQLite. Both read and write the same file. */
export async function loadEngine(): Promise<Engine> {
  try {
    return (await import('./addon.js')).addon
  } catch (cause) {
    if (hasBuiltIn()) return builtIn
    throw new StandinError('config-invalid', explainMissingAddon(cause), { cause })
  }
}
