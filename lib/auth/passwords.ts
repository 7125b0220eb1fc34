import { createHmac, scrypt } from 'node:crypto'
import { StandinError } from '../common/errors.js'

const MOST_WAITING = 100

let queue: Promise<unknown> = Promise.resolve()
let waiting = 0

/**
 * A stored hash is `<recipe>$<key>`, and a recipe is `scrypt$<N>$<r>$<p>$<salt>`. The salt is the address's own and
 * cannot be foreseen, yet two links that are accepted at once arrive at the same one, and so at the same account.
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

/** One at a time: scrypt shares Node's few I/O threads with SQLite, and a flood of sign-ins must not take them all. */
export async function hashPassword(password: string, recipe: string): Promise<string> {
  if (waiting >= MOST_WAITING)
    throw new StandinError('overloaded', 'Too many people are signing in. Try again shortly.')
  waiting++
  const hash = queue.then(() => derive(password, recipe)).finally(() => waiting--)
  queue = hash.catch(() => undefined)
  return hash
}
