import { hkdfSync, randomBytes, timingSafeEqual } from 'node:crypto'
import { errors, jwtVerify, SignJWT } from 'jose'
import { sha256 } from '../common/hash.js'

/** Makes a secret that is too long to guess, so that a plain hash is enough to store it. */
export function randomSecret(): string {
  return randomBytes(32).toString('base64url')
}

export function isSameSecret(given: string, expected: string): boolean {
  return timingSafeEqual(Buffer.from(sha256(given)), Buffer.from(sha256(expected)))
}

export function bearerToken(headers: Pick<Headers, 'get'>): string | undefined {
  return /^bearer\s+(.+)$/i.exec(headers.get('authorization') ?? '')?.[1]
}

/** Each purpose has its own key and audience, so that nothing signed for one passes for another. */
type Purpose = 'console-session' | 'console-browser'

function keyFor(secret: string, purpose: Purpose): Uint8Array {
  return new Uint8Array(hkdfSync('sha256', secret, 'standin', purpose, 32))
}

export function sign(secret: string, purpose: Purpose, subject: string, expiresAt: number): Promise<string> {
  return new SignJWT()
    .setProtectedHeader({ alg: 'HS256' })
    .setAudience(purpose)
    .setSubject(subject)
    .setExpirationTime(new Date(expiresAt))
    .sign(keyFor(secret, purpose))
}

/** The subject, unless the token is missing, forged or expired. */
export async function verify(secret: string, purpose: Purpose, token: string | undefined): Promise<string | undefined> {
  if (!token) return undefined
  try {
    const { payload } = await jwtVerify(token, keyFor(secret, purpose), { algorithms: ['HS256'], audience: purpose })
    return payload.sub
  } catch (error) {
    if (error instanceof errors.JOSEError) return undefined
    throw error
  }
}
