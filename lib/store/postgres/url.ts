/** Reads a connection URL's TLS parameters as libpq does. pg's own reading verifies in every mode, and never falls back. */
import { existsSync, readFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { join } from 'node:path'
import type { ConnectionOptions } from 'node:tls'
import type pg from 'pg'
import { messageOf, StandinError } from '../../common/errors.js'

type Env = Record<string, string | undefined>

const CONNECT_SECONDS = 3
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[?::1\]?)$/i
const UNIX_SOCKET = /^(\/|%2f)/i
const MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full']

/** What `ssl=` stands for. libpq knows only `true`; the others are pg's. */
const SSL_FLAG: Record<string, string> = {
  true: 'require',
  1: 'require',
  'no-verify': 'require',
  false: 'disable',
  0: 'disable',
}

/** The files that libpq looks for in `~/.postgresql` when neither the URL nor the environment names them. */
const DEFAULT_FILES = {
  sslrootcert: 'root.crt',
  sslcrl: 'root.crl',
  sslcert: 'postgresql.crt',
  sslkey: 'postgresql.key',
}

function mistake(message: string): StandinError {
  return new StandinError('config-invalid', `The database's URL cannot be used: ${message}.`)
}

function readFile(name: keyof typeof DEFAULT_FILES, params: URLSearchParams, env: Env): string | undefined {
  const named = params.get(name) || env[`PG${name.toUpperCase()}`]
  const path = named || join(env.HOME ?? homedir(), '.postgresql', DEFAULT_FILES[name])
  try {
    return named || existsSync(path) ? readFileSync(path, 'utf8') : undefined
  } catch (error) {
    throw mistake(`the file of ${name} cannot be read (${messageOf(error)})`)
  }
}

function usesSystemRoots(params: URLSearchParams, env: Env): boolean {
  return (params.get('sslrootcert') || env.PGSSLROOTCERT) === 'system'
}

function readMode(host: string, params: URLSearchParams, env: Env): string {
  const given = params.get('sslmode') || SSL_FLAG[params.get('ssl') ?? ''] || env.PGSSLMODE
  // A URL that names a certificate, or asks for TLS from the first byte, is not meant to fall back to plain text.
  const needsTls = params.has('sslrootcert') || params.has('sslcert') || params.get('sslnegotiation') === 'direct'
  // A local server for development, such as PGlite's, may never answer a request for TLS.
  const lenient = LOOPBACK.test(host) ? 'allow' : 'prefer'
  const fallback = usesSystemRoots(params, env) ? 'verify-full' : needsTls ? 'require' : lenient
  const mode = given === 'no-verify' ? 'require' : given || fallback
  if (!MODES.includes(mode)) throw mistake(`sslmode must be one of ${MODES.join(', ')}, but it is "${mode}"`)
  if (usesSystemRoots(params, env) && mode !== 'verify-full') {
    throw mistake(`sslrootcert=system needs sslmode=verify-full, not ${mode}`)
  }
  return mode
}

function tlsOptions(mode: string, params: URLSearchParams, env: Env): ConnectionOptions {
  const ca = usesSystemRoots(params, env) ? undefined : readFile('sslrootcert', params, env)
  const cert = readFile('sslcert', params, env)
  return {
    ca,
    crl: ca && readFile('sslcrl', params, env),
    cert,
    key: cert && readFile('sslkey', params, env),
    passphrase: params.get('sslpassword') ?? undefined,
    // As in libpq, a root certificate is checked against in every mode.
    rejectUnauthorized: ca !== undefined || mode.startsWith('verify-'),
    // Without one, Node's public authorities are trusted. They sign for anybody, so then the name must match too.
    ...(ca !== undefined && mode !== 'verify-full' && { checkServerIdentity: () => undefined }),
  }
}

function hostOf(address: string, params: URLSearchParams, env: Env): string {
  const inUrl = /^[^/]*\/\/(?:[^/]*@)?(\[.*?\]|[^/:]*)/.exec(address)?.[1]
  return params.get('host') || inUrl || env.PGHOST || ''
}

/** The ways to connect, in the order in which they are tried. Throws `config-invalid`, and never repeats the URL. */
export function readUrl(url: string, env: Env = process.env): pg.ClientConfig[] {
  const [address = '', ...query] = url.split('?')
  if (!URL.canParse(address.replace('@/', '@host/'))) {
    throw mistake('it is malformed. Percent-encode any of / ? # @ in the password')
  }
  const params = new URLSearchParams(query.join('?'))
  const host = hostOf(address, params, env)
  const mode = readMode(host, params, env)
  // pg lets the URL override its options, so it gets the URL without what is read here.
  const kept = query
    .join('?')
    .split('&')
    .filter((pair) => pair && !/^(ssl|uselibpqcompat)/.test(pair))
  const plain: pg.ClientConfig = {
    connectionString: kept.length ? `${address}?${kept.join('&')}` : address,
    connectionTimeoutMillis: 1000 * (Number(params.get('connect_timeout') || env.PGCONNECT_TIMEOUT) || CONNECT_SECONDS),
    fallback_application_name: 'standin',
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    ssl: false,
  }
  if (mode === 'disable' || UNIX_SOCKET.test(host)) return [plain]
  const sslnegotiation = params.get('sslnegotiation') ?? undefined
  const encrypted = { ...plain, ssl: tlsOptions(mode, params, env), sslnegotiation } as pg.ClientConfig
  if (mode === 'allow') return [plain, encrypted]
  return mode === 'prefer' ? [encrypted, plain] : [encrypted]
}
