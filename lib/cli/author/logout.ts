import { isStandinError, messageOf } from '../../common/errors.js'
import type { Report } from '../terminal.js'
import { clientFor, type OnlineOptions } from './connection.js'
import { type Login, readLogins, writeLogins } from './credentials.js'
import { consoleUrl } from './http.js'
import { projectTarget } from './project.js'

/** A token that was given to `login` may be in use elsewhere, so only one that `login` made is revoked. */
async function signOut({ url, tenant, token, isOwn }: Login): Promise<{ revoked: boolean; line: string }> {
  const done = `Signed out of ${tenant} at ${url}.`
  const byHand = 'Revoke it under Tokens in the console, if it is no longer needed.'
  if (!isOwn) return { revoked: false, line: `${done} The token itself still works. ${byHand}` }
  try {
    await clientFor(url, token)('DELETE /session/token', {})
  } catch (error) {
    const line = `${done} The token could not be revoked: ${messageOf(error)} ${byHand}`
    if (!isStandinError(error, 'unauthenticated')) return { revoked: false, line }
  }
  return { revoked: true, line: `${done} The token is revoked.` }
}

/** Forgets every login at one site, because a command would otherwise fall back on another tenant's login there. */
export async function run(options: OnlineOptions & { all?: boolean }): Promise<Report> {
  const logins = readLogins()
  const given = options.url || process.env.STANDIN_URL
  const url = given ? consoleUrl(given) : (projectTarget(process.cwd()) ?? logins[0])?.url
  const isChosen = (login: Login): boolean =>
    options.all || (login.url === url && (!options.tenant || login.tenant === options.tenant))
  const chosen = logins.filter(isChosen)
  if (chosen.length > 0) writeLogins(logins.filter((login) => !isChosen(login)))
  const ended = await Promise.all(chosen.map(signOut))
  const lines = ended.length > 0 ? ended.map(({ line }) => line) : [`No login is kept${url ? ` for ${url}` : ''}.`]
  return {
    json: {
      logins: chosen.map((login, index) => ({ url: login.url, tenant: login.tenant, revoked: ended[index]?.revoked })),
    },
    lines: process.env.STANDIN_TOKEN ? [...lines, 'STANDIN_TOKEN is set, and commands go on using it.'] : lines,
  }
}
