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
/** Past this many from everywhere, each network gets fewer tries at the email. Never none: that would lock it. */
const UNDER_ATTACK = 30
const PER_NETWORK_UNDER_ATTACK = 2

/** Call it when the attempt proved right. Only this attempt is taken back: an impostor's own account clears nothing. */
export type Refund = () => Promise<void>

/** One IPv6 subscriber has a whole /64. */
export function networkOf(address: string): string {
  return ipaddr.IPv6.isValid(address) ? ipaddr.IPv6.parse(address).parts.slice(0, 4).join(':') : address
}

/** Counts an attempt before it is checked, so that attempts made at once are all counted. */
function ledger({ store }: Auth): { charge(key: string, most: number): Promise<number>; refund: Refund } {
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
  const { charge, refund } = ledger(auth)
  const network = networkOf(address)
  await charge(`network ${network}`, PER_NETWORK)
  const tries = await charge(`pair ${network} ${email}`, PER_NETWORK_AND_EMAIL)
  await charge(`email ${email}`, tries > PER_NETWORK_UNDER_ATTACK ? UNDER_ATTACK : Number.POSITIVE_INFINITY)
  return refund
}

/** A browser that has signed in before has tries of its own, which a stranger on the same network cannot use up. */
export async function chargeKnownBrowser(auth: Auth, userId: string): Promise<Refund> {
  const { charge, refund } = ledger(auth)
  await charge(`browser ${userId}`, PER_NETWORK_AND_EMAIL)
  return refund
}
