import { isIP } from 'node:net'
import ipaddr from 'ipaddr.js'
import { z } from 'zod'
import { StandinError } from '../common/errors.js'
import { normalizeHostname } from '../common/hostname.js'
import { readWebhookKey, type Webhook } from '../notices/webhook.js'
import { DEFAULT_DATA_DIR, findDataDir, findPluginDir } from './data-folder.js'

export type Env = Record<string, string | undefined>

const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const
const DOMAIN = /^[a-z0-9_-]+(\.[a-z0-9_-]+)*$/

/** Values that must never be repeated in a message. */
const PRIVATE = new Set(['STANDIN_DATABASE_URL', 'STANDIN_WEBHOOK_URL', 'STANDIN_WEBHOOK_SECRET'])

const WEBHOOK_SECRET = 'at least 24 bytes in base64, such as the output of "openssl rand -base64 32"'

export const POSTGRES_URL = /^postgres(ql)?:\/\//

function wholeNumber(min: number, max: number): z.ZodType<number, string> {
  const fits = (text: string): boolean => /^\d+$/.test(text) && Number(text) >= min && Number(text) <= max
  return z.string().refine(fits, `a whole number from ${min} to ${max}`).transform(Number)
}

function isWebUrl(text: string): boolean {
  return /^https?:\/\/[^?#@]+$/i.test(text) && URL.canParse(text)
}

function isWebhookUrl(text: string): boolean {
  return /^https?:\/\/[^/?#@\s]+([/?]\S*)?$/i.test(text) && URL.canParse(text)
}

function isAddressOrRange(text: string): boolean {
  const [address = ''] = text.split('/')
  return isIP(address) !== 0 && (address === text || ipaddr.isValidCIDR(text))
}

/** Each message says what the value must be. */
const Variables = z.object({
  PORT: wholeNumber(0, 65_535).default(3000),
  // `DATABASE_URL` is the host's own variable, so it is ignored unless it names a PostgreSQL database.
  DATABASE_URL: z.string().regex(POSTGRES_URL).optional().catch(undefined),
  STANDIN_DATABASE_URL: z
    .string()
    .regex(POSTGRES_URL, 'a URL such as postgres://user:password@host/database, or unset for SQLite')
    .optional(),
  STANDIN_DATABASE_POOL_SIZE: wholeNumber(1, 1000).optional(),
  STANDIN_DATA_DIR: z.string().default(DEFAULT_DATA_DIR),
  STANDIN_PLUGIN_DIR: z.string().default('tenant-plugins'),
  STANDIN_SECRET: z.string().optional(),
  STANDIN_ADMIN_TOKEN: z.string().optional(),
  STANDIN_METRICS_TOKEN: z.string().optional(),
  STANDIN_CONSOLE_URL: z.string().refine(isWebUrl, 'a URL such as https://admin.example.com').optional(),
  STANDIN_TENANT_DOMAIN: z
    .string()
    .refine((text) => !/[/:]/.test(text) && DOMAIN.test(normalizeHostname(text)), 'a domain such as example.com')
    .transform(normalizeHostname)
    .optional(),
  STANDIN_TRUSTED_PROXIES: z
    .string()
    .transform((text) => text.split(/[\s,]+/).filter(Boolean))
    .refine((list) => list.every(isAddressOrRange), 'a list of addresses or ranges such as 10.0.0.0/8, 192.0.2.7')
    .default([]),
  STANDIN_WEBHOOK_URL: z
    .string()
    .refine(isWebhookUrl, 'a URL such as https://example.com/hooks/standin, without a user name or password')
    .optional(),
  STANDIN_WEBHOOK_SECRET: z
    .string()
    .transform((text) => text.split(/[\s,]+/).map(readWebhookKey))
    .refine((keys) => keys.every(Boolean), WEBHOOK_SECRET)
    .transform((keys) => keys.filter((key) => key !== undefined))
    .optional(),
  STANDIN_WORKERS: wholeNumber(1, 256).optional(),
  STANDIN_LOG_LEVEL: z.enum(LOG_LEVELS, `one of ${LOG_LEVELS.join(', ')}`).default('info'),
  // Not for operators: the Next adapter passes the host's `basePath` here.
  STANDIN_BASE_PATH: z.string().default(''),
})

export interface Settings {
  /** `dataDir` and `pluginDir` are absolute paths. */
  dataDir: string
  pluginDir: string
  databaseUrl: string | undefined
  /** The host's own PostgreSQL, when `databaseUrl` is another. The store may have been there before. */
  hostDatabaseUrl: string | undefined
  poolSize: number | undefined
  /** The secrets are as the operator set them. `loadSecrets` fills in what is missing. */
  secret: string | undefined
  adminToken: string | undefined
  metricsToken: string | undefined
  consoleUrl: URL
  basePath: string
  tenantDomain: string
  trustedProxies: string[]
  webhook: Webhook | undefined
  workers: number | undefined
  logLevel: (typeof LOG_LEVELS)[number]
}

/** Reads every setting, and names all that are wrong at once. A blank variable counts as unset. */
export function readSettings(env: Env = process.env, cwd = process.cwd()): Settings {
  const given = Object.keys(Variables.shape).map((name) => [name, env[name]?.trim() || undefined])
  const { data, error } = Variables.safeParse(Object.fromEntries(given))
  if (error) {
    const faults = error.issues.map(({ path, message }) => {
      const name = String(path[0])
      return `${name} must be ${message}${PRIVATE.has(name) ? '' : `, but it is ${JSON.stringify(env[name])}`}.`
    })
    throw new StandinError('config-invalid', faults.join('\n'))
  }
  const { STANDIN_WEBHOOK_URL: url, STANDIN_WEBHOOK_SECRET: keys } = data
  if (url && !keys) {
    const message = `STANDIN_WEBHOOK_URL needs STANDIN_WEBHOOK_SECRET, which must be ${WEBHOOK_SECRET}.`
    throw new StandinError('config-invalid', message)
  }
  const consoleUrl = new URL(data.STANDIN_CONSOLE_URL ?? `http://localhost:${data.PORT}`)
  const databaseUrl = data.STANDIN_DATABASE_URL ?? data.DATABASE_URL
  return {
    dataDir: findDataDir(data.STANDIN_DATA_DIR, cwd),
    pluginDir: findPluginDir(data.STANDIN_PLUGIN_DIR, cwd),
    databaseUrl,
    hostDatabaseUrl: data.DATABASE_URL === databaseUrl ? undefined : data.DATABASE_URL,
    poolSize: data.STANDIN_DATABASE_POOL_SIZE,
    secret: data.STANDIN_SECRET,
    adminToken: data.STANDIN_ADMIN_TOKEN,
    metricsToken: data.STANDIN_METRICS_TOKEN,
    consoleUrl,
    basePath: data.STANDIN_BASE_PATH,
    tenantDomain: data.STANDIN_TENANT_DOMAIN ?? normalizeHostname(consoleUrl.hostname),
    trustedProxies: data.STANDIN_TRUSTED_PROXIES,
    webhook: url && keys ? { url, keys } : undefined,
    workers: data.STANDIN_WORKERS,
    logLevel: data.STANDIN_LOG_LEVEL,
  }
}
