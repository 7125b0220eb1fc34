import { and, gt, inArray, sql } from 'drizzle-orm'
import ipaddr from 'ipaddr.js'
import { StandinError } from '../common/errors.js'
import { sha256 } from '../common/hash.js'
import { MINUTE } from '../records/time.js'
import { throttles } from '../store/schema.js'
import { countAttempt } from '../store/throttle.js'
import type { Auth } from './types.js'

const WINDOW_MS = 15 * MINUTE
const PER_NETWORK = 100
const PER_NETWORK_AND_EMAIL = 10
/**
 * Once an email address has had this many attempts from all networks, each network gets only
 * `PER_NETWORK_UNDER_ATTACK`. It never gets none, or an attacker could lock the owner out.
 */
const UNDER_ATTACK = 30
const PER_NETWORK_UNDER_ATTACK = 2

/**
 * Takes back an attempt that proved right. It never resets the count, or an attacker could clear it by signing in to an
 * account of their own.
 */
export type Refund = () => Promise<void>

/**
 * The network by which attempts are counted: an IPv4 address, or the /64 of an IPv6 one, which one subscriber has
 * whole.
 */
export function networkOf(address: string): string {
  return ipaddr.IPv6.isValid(address) ? ipaddr.IPv6.parse(address).parts.slice(0, 4).join(':') : address
}

/** Counts an attempt before it is checked, so that attempts made at once are all counted. */
function createAttemptCounter({ store }: Auth): { charge(key: string, most: number): Promise<number>; refund: Refund } {
  const keys: string[] = []
  return {
    async charge(key, most) {
      const hashed = `attempt:${sha256(key)}`
      const { count, resetAt } = await countAttempt(store.db, hashed, WINDOW_MS)
      keys.push(hashed)
      if (count <= most) return count
      const minutes = Math.ceil((resetAt - Date.now()) / MINUTE)
      throw new StandinError('throttled', `Too many attempts. Try again in ${minutes} min.`)
    },
    async refund() {
      await store.db
        .update(throttles)
        .set({ count: sql`${throttles.count} - 1` })
        .where(and(inArray(throttles.key, keys), gt(throttles.count, 0)))
    },
  }
}

/** Counts one try of a password for this email, whether or not it has an account. Rejects with `throttled`. */
export async function chargeAttempt(auth: Auth, address: string, email: string): Promise<Refund> {
  const { charge, refund } = createAttemptCounter(auth)
  const network = networkOf(address)
  await charge(`network ${network}`, PER_NETWORK)
  const tries = await charge(`pair ${network} ${email}`, PER_NETWORK_AND_EMAIL)
  await charge(`email ${email}`, tries > PER_NETWORK_UNDER_ATTACK ? UNDER_ATTACK : Number.POSITIVE_INFINITY)
  return refund
}

/** A browser that has signed in before has tries of its own, which a stranger on the same network cannot use up. */
export async function chargeKnownBrowser(auth: Auth, userId: string): Promise<Refund> {
  const { charge, refund } = createAttemptCounter(auth)
  await charge(`browser ${userId}`, PER_NETWORK_AND_EMAIL)
  return refund
}
