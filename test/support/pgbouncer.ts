import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { chmodSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { freePort } from './free-port.js'
import { serverUser } from './postgres.js'
import { testFolder, testPostgres } from './store.js'

/** A real PgBouncer in transaction mode, in front of a new database. It lasts for one test, and must be installed. */
export async function startPgBouncer({ serverConnections = 2 } = {}) {
  const postgres = await testPostgres()
  const direct = await postgres.createDatabase()
  const [folder, port] = [testFolder(), await freePort()]
  chmodSync(folder, 0o755)
  writeFileSync(join(folder, 'users.txt'), '"standin" ""\n', { mode: 0o644 })
  const settings = `[databases]
pooled = host=127.0.0.1 port=${postgres.port} dbname=${new URL(direct).pathname.slice(1)}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
auth_type = trust
auth_file = users.txt
pool_mode = transaction
default_pool_size = ${serverConnections}
`
  writeFileSync(join(folder, 'pgbouncer.ini'), settings, { mode: 0o644 })
  const child = spawn('pgbouncer', ['pgbouncer.ini'], {
    cwd: folder,
    env: { PATH: `${process.env.PATH}:/usr/sbin` },
    ...serverUser,
  })
  onTestFinished(() => void child.kill('SIGKILL'))
  await once(child, 'spawn').catch((cause) => {
    throw new Error('This test needs PgBouncer: apt-get install pgbouncer, or brew install pgbouncer.', { cause })
  })
  let log = ''
  await new Promise((resolve, reject) => {
    child.once('exit', () => reject(new Error(`PgBouncer ended:\n${log}`)))
    child.stderr.on('data', (text) => {
      log += text
      if (log.includes('process up')) resolve(undefined)
    })
  })
  return { url: `postgres://standin@127.0.0.1:${port}/pooled`, direct, log: () => log }
}
