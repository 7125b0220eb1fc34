import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import { cleanEnv } from '../support/command.js'

export const INSTALL_MS = 30 * 60_000

/** What `npm run` hands down would make another package manager take itself for npm, in the checkout. */
export function userEnv(env = {}) {
  const inherited = Object.entries(cleanEnv()).filter(
    ([name]) =>
      !/^(npm_(?!config_)|npm_config_(user_agent|local_prefix|omit_|allow_scripts)|VITEST|INIT_CWD$)/.test(name),
  )
  return { ...Object.fromEntries(inherited), NEXT_TELEMETRY_DISABLED: '1', npm_config_prefer_offline: 'true', ...env }
}

/** Gives the output, and rejects with all of it unless the program succeeds. */
export async function exec(cwd: string, [program, ...args]: string[], env = {}) {
  const running = promisify(execFile)(program, args, { cwd, env: userEnv(env), maxBuffer: 2 ** 26 })
  running.child.stdin.end()
  const { stdout } = await running.catch((error) => {
    throw Object.assign(error, { message: `${error.message}\n${error.stdout}` })
  })
  return stdout
}
