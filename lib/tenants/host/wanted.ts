/** Checks what the host says of one of its tenants, before the store is asked. */
import { inspect } from 'node:util'
import { StandinError } from '../../common/errors.js'
import { sha256 } from '../../common/hash.js'
import { checkSlug, type Hostnames, LONGEST_NAME, readDomain } from '../names.js'
import type { HostTenant } from './types.js'

const LONGEST_ID = 255
/** Leaves room for a hyphen and a hash within the 63 characters of a slug. */
const LONGEST_STEM = 40

/** A `HostTenant` in the form in which it is stored. An undefined field stays as it is. */
export interface Wanted {
  given: HostTenant
  externalId: string
  slug: string | undefined
  name: string | undefined
  domains: string[] | undefined
  suspended: boolean | undefined
}

function refuse(value: unknown, rest: string): never {
  const shown = inspect(value, { depth: 1, maxStringLength: 80, breakLength: Infinity })
  throw new StandinError('invalid-input', `${shown} ${rest}`)
}

/** 42, 42n and '42' are one id. A number that has lost digits could be another tenant's, so it is refused. */
export function readExternalId(given: unknown): string {
  const id = typeof given === 'string' || typeof given === 'bigint' || Number.isSafeInteger(given) ? String(given) : ''
  if (id.trim() && id.length <= LONGEST_ID && !/[\p{Cc}\p{Cs}]/u.test(id)) return id
  refuse(given, `cannot be an externalId. Give a whole number, or one line of 1 to ${LONGEST_ID} characters.`)
}

function readSlug(hostnames: Hostnames, given: unknown): string {
  if (typeof given !== 'string') refuse(given, 'cannot be a slug. Give a string.')
  // Only ASCII is folded: `toLowerCase` would turn the Kelvin sign into the "k" of another tenant's slug.
  const slug = given.replace(/[A-Z]/g, (letter) => letter.toLowerCase())
  checkSlug(hostnames, slug, 'If your tenants are not known by subdomain or path, leave the slug out.')
  return slug
}

/** Cleans and shortens a name. It is only ever displayed, so a bad one is no reason to refuse the tenant. */
function fitName(given: unknown): string | undefined {
  if (typeof given !== 'string') refuse(given, "cannot be a tenant's name. Give a string.")
  const line = given.replace(/[\s\p{Cc}]+/gu, ' ').trim()
  return (
    line
      .slice(0, LONGEST_NAME)
      .replace(/\p{Cs}/gu, '')
      .trim() || undefined
  )
}

function readDomains(hostnames: Hostnames, given: unknown): string[] {
  if (!Array.isArray(given) || !given.every((domain) => typeof domain === 'string')) {
    refuse(given, 'is not a list of domains. Write it like ["shop.example.com"].')
  }
  return [...new Set(given.map((domain) => readDomain(hostnames, domain)))]
}

export function readHostTenant(hostnames: Hostnames, given: HostTenant): Wanted {
  if (typeof given !== 'object' || !given)
    refuse(given, 'is not a tenant. Write it like { externalId: 7, name: "Acme" }.')
  const { slug, name, domains, suspended } = given
  if (suspended != null && typeof suspended !== 'boolean') refuse(suspended, 'cannot be "suspended". Give a boolean.')
  return {
    given,
    externalId: readExternalId(given.externalId),
    slug: slug == null ? undefined : readSlug(hostnames, slug),
    name: name == null ? undefined : fitName(name),
    domains: domains == null ? undefined : readDomains(hostnames, domains),
    suspended: suspended ?? undefined,
  }
}

/** The name of a new tenant: the one that is given, or else its slug or its external id. */
export function firstName({ name, slug, externalId }: Wanted): string {
  return name ?? slug ?? (fitName(externalId) as string)
}

/** A slug such as `muller-sohne-3f9a2c1d`, for a tenant that the host names by none. Each `attempt` gives another. */
export function madeSlug(name: string, externalId: string, attempt = 0): string {
  const words = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z0-9]+/g) ?? ['tenant']
  const stem = words.join('-').slice(0, LONGEST_STEM).replace(/-$/, '')
  return `${stem}-${sha256(`${attempt} ${externalId}`).slice(0, 8)}`
}
