import { existsSync, mkdirSync } from 'node:fs'
import { homedir } from 'node:os'
import { dirname, join } from 'node:path'
import { z } from 'zod'
import { asJsonFile, readJsonFile, writeWhole } from '../files.js'

/** `isOwn` marks a token that `standin login` made itself. */
const Login = z.object({ url: z.string(), tenant: z.string(), token: z.string(), isOwn: z.boolean().optional() })
export type Login = z.infer<typeof Login>

const Credentials = z.object({ logins: z.array(Login) })

export function credentialsPath(): string {
  const { XDG_CONFIG_HOME, APPDATA } = process.env
  return join(XDG_CONFIG_HOME || APPDATA || join(homedir(), '.config'), 'standin', 'credentials.json')
}

/** The last login first. */
export function readLogins(): Login[] {
  const path = credentialsPath()
  return existsSync(path) ? readJsonFile(path, Credentials.parse, 'Delete it, and run "standin login".').logins : []
}

export function saveLogin(login: Login): void {
  const others = readLogins().filter(({ url, tenant }) => url !== login.url || tenant !== login.tenant)
  writeLogins([login, ...others])
}

export function writeLogins(logins: Login[]): void {
  mkdirSync(dirname(credentialsPath()), { recursive: true, mode: 0o700 })
  writeWhole(credentialsPath(), asJsonFile({ logins }), 0o600)
}
