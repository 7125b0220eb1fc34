import { existsSync, readFileSync } from 'node:fs'
import { parseEnv } from 'node:util'
import type { Env } from './settings.js'

/** The environment that Next gives a server of that mode when it is started in the working folder. */
export function readEnv(mode: string): Env {
  // The first file to set a variable wins.
  const names = [`.env.${mode}.local`, ...(mode === 'test' ? [] : ['.env.local']), `.env.${mode}`, '.env']
  const files = names.filter((file) => existsSync(file)).map((file) => parseEnv(readFileSync(file, 'utf8')))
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
