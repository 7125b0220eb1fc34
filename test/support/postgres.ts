import { execFile, spawn } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { promisify } from 'node:util'
import pg from 'pg'
import { freePort } from './free-port.js'
import { madeOnce } from './made-once.js'

const run = promisify(execFile)
const DEBIAN = '/usr/lib/postgresql'
const NOBODY = 65534
/** PostgreSQL and PgBouncer refuse to run as root. */
export const serverUser = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined

/** The folder of PostgreSQL's server programs: on the path, or else the newest of those that Debian keeps off it. */
function findPrograms() {
  const debian = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => Number(b) - Number(a)) : []
  const folders = [...(process.env.PATH ?? '').split(delimiter), ...debian.map((name) => join(DEBIAN, name, 'bin'))]
  const found = folders.find((folder) => existsSync(join(folder, 'initdb')) && existsSync(join(folder, 'postgres')))
  if (found) return found
  throw new Error('This test needs PostgreSQL 15 or later: apt-get install postgresql, or put its initdb on the PATH.')
}

/** The options for running one of PostgreSQL's programs in a folder, which is handed to its user. */
function workIn(folder: string) {
  if (serverUser) chownSync(folder, serverUser.uid, serverUser.gid)
  return { ...serverUser, cwd: folder, env: { ...process.env, LC_ALL: 'C' } }
}

/** The files of an empty cluster. Copying them is several times quicker than `initdb`. */
async function emptyCluster() {
  // A language's collation, as in production, shows up any query that depends on the order of text.
  const locale = ['--encoding=UTF8', '--locale=C', '--locale-provider=icu', '--icu-locale=en-US']
  const args = ['-D', 'data', '-U', 'standin', '--auth=trust', '--no-sync', ...locale]
  return join(await madeOnce('postgres', (folder) => run(join(findPrograms(), 'initdb'), args, workIn(folder))), 'data')
}

/** The same database, as another role. */
export function asRole(url: string, role: string) {
  return url.replace(/\/\/[^@]*@/, `//${role}@`)
}

export type Postgres = Awaited<ReturnType<typeof startPostgres>>

/** A real PostgreSQL on a free port. `stop` and `start` keep its data and port; `remove` ends it for good. */
export async function startPostgres() {
  const bin = findPrograms()
  const home = mkdtempSync(join(tmpdir(), 'standin-postgres-'))
  const data = join(home, 'data')
  const options = workIn(home)
  await run('cp', ['-Rp', await emptyCluster(), data], options)
  const port = await freePort()
  const urlOf = (database: string) => `postgres://standin@127.0.0.1:${port}/${database}`
  let server: ReturnType<typeof spawn> | undefined
  const kill = () => server?.kill('SIGQUIT')
  process.once('exit', kill)

  async function query(text: string, url = urlOf('postgres')) {
    const client = new pg.Client(url)
    await client.connect()
    return client.query(text).finally(() => client.end())
  }

  async function start() {
    const args = ['-D', data, '-h', '127.0.0.1', '-p', String(port), '-k', '', '-F', '-c', 'shared_buffers=16MB']
    server = spawn(join(bin, 'postgres'), args, { ...options, stdio: 'ignore' })
    while (!(await query('select 1').catch(() => null))) {
      if (server.exitCode !== null) throw new Error(`PostgreSQL ended with code ${server.exitCode}.`)
      await sleep(50)
    }
  }

  async function stop() {
    if (server?.kill('SIGINT')) await once(server, 'exit')
    server = undefined
  }

  await start()
  return {
    start,
    stop,
    query,
    port,
    /** Writes files of the server's own, such as `pg_hba.conf` or `server.key`. They take effect at `restart`. */
    writeFiles(files: Record<string, string>) {
      for (const [name, content] of Object.entries(files)) {
        writeFileSync(join(data, name), content, { mode: 0o600 })
        if (serverUser) chownSync(join(data, name), serverUser.uid, serverUser.gid)
      }
    },
    /** Makes a role with no rights of its own, and returns its name. */
    async createRole(options = '') {
      const name = `role_${randomBytes(6).toString('hex')}`
      await query(`create role ${name} login ${options}`)
      return name
    },
    restart: () => stop().then(start),
    /** Makes an empty database and returns its URL. */
    async createDatabase() {
      const name = `test_${randomBytes(6).toString('hex')}`
      await query(`create database ${name}`)
      return urlOf(name)
    },
    async remove() {
      await stop()
      process.off('exit', kill)
      rmSync(home, { recursive: true, force: true })
    },
  }
}
