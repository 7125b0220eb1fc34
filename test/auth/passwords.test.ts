import { expect, test } from 'vitest'
import { hashPassword } from '../../lib/auth/passwords.js'

const CHEAP = 'scrypt$16$1$1$salt'

test('a flood of sign-ins from one network neither shuts out another nor makes it wait for the flood', async () => {
  const order = []
  const hash = (network) => hashPassword('a password', CHEAP, network).then(() => order.push(network))
  const flood = Array.from({ length: 100 }, () => hash('192.0.2.1'))
  await expect(hash('192.0.2.1')).rejects.toMatchObject({ code: 'overloaded' })
  await Promise.all([hash('192.0.2.2'), ...flood])
  expect(order.indexOf('192.0.2.2')).toBe(1)
})
