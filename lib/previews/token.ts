import { jwtVerify, SignJWT } from 'jose'
import { isoTime } from '../records/time.js'
import type { Records } from '../records/types.js'

interface PreviewClaims {
  /** Whether `id` is that of a draft or of a stored preview. */
  draft: boolean
  id: string
  /** Milliseconds since the epoch. */
  expiresAt: number
}

export interface PreviewToken {
  token: string
  expiresAt: string
}

export async function signPreview({ vault }: Records, tenantId: string, claims: PreviewClaims): Promise<PreviewToken> {
  const token = await new SignJWT({ draft: claims.draft })
    .setProtectedHeader({ alg: 'HS256' })
    .setAudience(tenantId)
    .setSubject(claims.id)
    .setExpirationTime(claims.expiresAt / 1000)
    .sign(vault.previewKey)
  return { token, expiresAt: isoTime(claims.expiresAt) }
}

/** Null when the token is forged, expired or another tenant's. */
export async function verifyPreview(records: Records, tenantId: string, token: string): Promise<PreviewClaims | null> {
  const options = { algorithms: ['HS256'], audience: tenantId, currentDate: new Date(records.now()) }
  const verified = await jwtVerify(token, records.vault.previewKey, options).catch(() => null)
  if (!verified) return null
  const { draft, sub = '', exp = 0 } = verified.payload
  return { draft: draft === true, id: sub, expiresAt: Math.round(exp * 1000) }
}
