import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { sql } from 'drizzle-orm'
import fc from 'fast-check'
import { afterEach, beforeAll, describe, expect, test, vi } from 'vitest'
import { openStore } from '../../../lib/store/open.js'
import { readUrl } from '../../../lib/store/postgres/url.js'
import { writeFiles } from '../../support/command.js'
import { propertyRuns } from '../../support/property.js'
import { testFolder, testPostgres } from '../../support/store.js'

const folder = testFolder()
const read = (name: string) => readFileSync(join(folder, name), 'utf8')

/** Makes a self-signed certificate and its key, and gives the certificate's path. */
function certify(name: string, commonName: string) {
  const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:prime256v1', '-nodes', '-keyout', `${name}.key`]
  execFileSync('openssl', ['req', '-x509', ...key, '-subj', `/CN=${commonName}`, '-out', `${name}.crt`], {
    cwd: folder,
    stdio: 'pipe',
  })
  return join(folder, `${name}.crt`)
}

const [own, other, client] = [
  certify('server', 'localhost'),
  certify('other', 'localhost'),
  certify('client', 'certified'),
]
const postgres = await testPostgres()
const database = new URL(await postgres.createDatabase()).pathname
for (const role of ['encrypted', 'plain', 'certified', 'guarded'])
  await postgres.query(`create role ${role} login superuser password 'right'`)
const [{ server_version_num: version }] = (await postgres.query('show server_version_num')).rows
/** Before version 17, PostgreSQL hangs up on a connection that begins with TLS. */
const hasDirectTls = Number(version) >= 170_000

/** Whether the store's connections are encrypted, or the code with which it is refused. */
async function connect(query: string, { role = 'standin', host = '127.0.0.1' } = {}) {
  try {
    const store = await openStore({ url: `postgres://${role}@${host}:${postgres.port}${database}?${query}` })
    const rows = await store.db.values<[boolean]>(sql`select ssl from pg_stat_ssl where pid = pg_backend_pid()`)
    await store.ping().finally(store.close)
    return rows[0]?.[0] ? 'encrypted' : 'plain'
  } catch (error) {
    return (error as { code: string }).code
  }
}

afterEach(() => void vi.unstubAllEnvs())

test.each([
  ['db.example.com', true],
  ['127.0.0.1.example.com', true],
  ['localhost:5433', false],
  ['[::1]:5432', false],
])('without a mode, whether TLS is tried first at %s', (host, expected) => {
  expect(readUrl(`postgres://user@${host}/db`, {}).map(({ ssl }) => Boolean(ssl))).toEqual([expected, !expected])
})

describe('a server without TLS', () => {
  test.each([
    ['', 'plain'],
    ['sslmode=disable', 'plain'],
    ['sslmode=allow', 'plain'],
    ['sslmode=prefer', 'plain'],
    ['sslmode=require', 'config-invalid'],
    [`sslmode=verify-ca&sslrootcert=${own}`, 'config-invalid'],
    ['sslmode=verify-full', 'config-invalid'],
    [`sslrootcert=${own}`, 'config-invalid'],
  ])('with "%s": %s', async (query, outcome) => expect(await connect(query)).toBe(outcome))
})

describe('a server with a private certificate for localhost', () => {
  beforeAll(async () => {
    postgres.writeFiles({
      'server.crt': read('server.crt'),
      'server.key': read('server.key'),
      'clients.crt': read('client.crt'),
      'postgresql.auto.conf': "ssl = on\nssl_ca_file = 'clients.crt'\n",
      'pg_hba.conf': `host all standin all trust
        hostssl all encrypted all trust
        hostnossl all plain all trust
        hostssl all certified all cert
        hostssl all guarded all scram-sha-256\n`,
    })
    await postgres.restart()
  })

  test.each([
    ['', {}, 'plain'],
    ['', { role: 'encrypted' }, 'encrypted'],
    ['sslmode=disable', {}, 'plain'],
    ['sslmode=disable', { role: 'encrypted' }, 'config-invalid'],
    ['sslmode=allow', {}, 'plain'],
    ['sslmode=allow', { role: 'encrypted' }, 'encrypted'],
    ['sslmode=prefer', {}, 'encrypted'],
    ['sslmode=prefer', { role: 'plain' }, 'plain'],
    [`sslmode=prefer&sslrootcert=${other}`, {}, 'plain'],
    ['sslmode=require', {}, 'encrypted'],
    ['sslmode=require', { role: 'plain' }, 'config-invalid'],
    [`sslmode=require&sslrootcert=${own}`, {}, 'encrypted'],
    [`sslmode=require&sslrootcert=${other}`, {}, 'config-invalid'],
    ['sslmode=require&sslnegotiation=direct', {}, hasDirectTls ? 'encrypted' : 'store-unavailable'],
    [`sslmode=verify-ca&sslrootcert=${own}`, {}, 'encrypted'],
    [`sslmode=verify-ca&sslrootcert=${other}`, {}, 'config-invalid'],
    ['sslmode=verify-ca', {}, 'config-invalid'],
    [`sslmode=verify-full&sslrootcert=${own}`, { host: 'localhost' }, 'encrypted'],
    [`sslmode=verify-full&sslrootcert=${own}`, {}, 'config-invalid'],
    ['sslmode=verify-full', { host: 'localhost' }, 'config-invalid'],
    ['sslrootcert=system', { host: 'localhost' }, 'config-invalid'],
    [`sslmode=require&sslcert=${client}&sslkey=${join(folder, 'client.key')}`, { role: 'certified' }, 'encrypted'],
    ['sslmode=require', { role: 'certified' }, 'config-invalid'],
    ['', { role: 'guarded:right' }, 'encrypted'],
    ['', { role: 'guarded:wrong' }, 'config-invalid'],
    ['', { role: 'guarded' }, 'config-invalid'],
    ['sslmode=no-verify', {}, 'encrypted'],
    ['ssl=true', {}, 'encrypted'],
    ['sslmode=require&uselibpqcompat=true', {}, 'encrypted'],
    ['sslmode=required', {}, 'config-invalid'],
    [`sslmode=require&sslrootcert=${join(folder, 'missing.crt')}`, {}, 'config-invalid'],
  ])('with "%s" and %o: %s', async (query, options, outcome) => expect(await connect(query, options)).toBe(outcome))

  test('PGSSLMODE and PGSSLROOTCERT count where the URL is silent', async () => {
    vi.stubEnv('PGSSLMODE', 'verify-ca')
    expect([await connect(''), await connect('sslmode=disable')]).toEqual(['config-invalid', 'plain'])
    vi.stubEnv('PGSSLROOTCERT', own)
    expect([await connect(''), await connect(`sslrootcert=${other}`)]).toEqual(['encrypted', 'config-invalid'])
  })

  test('a root certificate in ~/.postgresql is checked against', async () => {
    vi.stubEnv('HOME', folder)
    writeFiles(folder, { '.postgresql/root.crt': read('other.crt') })
    expect(await connect('sslmode=require')).toBe('config-invalid')
  })
})

test('a Unix socket is never encrypted', () => {
  for (const url of [
    'postgres://me@/db?host=/run/postgresql&sslmode=require',
    'postgres://me@%2Frun%2Fpostgresql/db',
  ]) {
    expect(readUrl(url, {})).toMatchObject([{ ssl: false }])
  }
})

test('whatever else the URL holds, a mode that demands TLS never allows plain text, and the rest reaches pg', () => {
  const text = fc.string({ minLength: 1 }).map(encodeURIComponent)
  fc.assert(
    fc.property(fc.constantFrom('require', 'verify-ca', 'verify-full'), text, text, (mode, password, name) => {
      const address = `postgres://me:${password}@db.example/shop`
      expect(
        readUrl(`${address}?ssl=0&application_name=${name}&sslmode=${mode}`, { HOME: join(folder, 'none') }),
      ).toMatchObject([
        { connectionString: `${address}?application_name=${name}`, ssl: { rejectUnauthorized: mode !== 'require' } },
      ])
    }),
    propertyRuns(),
  )
})
