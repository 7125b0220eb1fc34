import { createHmac, scrypt } from 'node:crypto'
import { StandinError } from '../common/errors.js'
import { createQueues } from '../store/queues.js'

/** The most networks that may wait for a hash, and also the most hashes that one network may wait for. */
const MOST_WAITING = 100

const queues = createQueues()
/** How many hashes each network is waiting for. */
const waiting = new Map<string, number>()

/**
 * A stored hash is `<recipe>$<key>`, and a recipe is `scrypt$<N>$<r>$<p>$<salt>`. The salt is derived from the server's
 * secret and the email address. So it cannot be foreseen, yet two links that are accepted at once get the same salt,
 * and so the same account.
 */
export function newRecipe(secret: string, email: string): string {
  return `scrypt$16384$8$5$${createHmac('sha256', secret).update(`salt ${email}`).digest('hex').slice(0, 32)}`
}

export function recipeOf(hash: string): string {
  return hash.slice(0, hash.lastIndexOf('$'))
}

function derive(password: string, recipe: string): Promise<string> {
  const [, N, r, p, salt = ''] = recipe.split('$')
  return new Promise((resolve, reject) => {
    scrypt(password.normalize('NFKC'), salt, 32, { N: Number(N), r: Number(r), p: Number(p) }, (error, key) =>
      error ? reject(error) : resolve(`${recipe}$${key.toString('base64url')}`),
    )
  })
}

/**
 * Hashes one password at a time: scrypt shares Node's few I/O threads with SQLite and the host, and a flood of sign-ins
 * must not take them all. Each `network` has one hash in the common queue, so a flood from one delays the others by a
 * single hash.
 */
export async function hashPassword(password: string, recipe: string, network = ''): Promise<string> {
  const own = waiting.get(network) ?? 0
  if (own ? own >= MOST_WAITING : waiting.size >= MOST_WAITING) {
    throw new StandinError('overloaded', 'Too many people are signing in. Try again shortly.')
  }
  waiting.set(network, own + 1)
  try {
    return await queues(`network ${network}`, () => queues('all', () => derive(password, recipe)))
  } finally {
    const left = (waiting.get(network) ?? 1) - 1
    if (left) waiting.set(network, left)
    else waiting.delete(network)
  }
}
