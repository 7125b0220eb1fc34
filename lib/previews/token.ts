import { jwtVerify, SignJWT } from 'jose'
import { isoTime } from '../records/time.js'
import type { Records } from '../records/types.js'

/** How a link shows its plugins. */
export interface View {
  data?: 'live' | 'sample'
  /** For the frame of an editing screen: the page tells it of failures, and the link never becomes a cookie. */
  editing?: boolean
}

interface PreviewClaims extends View {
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
  const { draft, data, editing } = claims
  const token = await new SignJWT({ draft, ...(data === 'sample' && { data }), ...(editing && { editing }) })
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
  const { draft, data, editing, sub = '', exp = 0 } = verified.payload
  const view: View = { data: data === 'sample' ? data : 'live', editing: editing === true }
  return { ...view, draft: draft === true, id: sub, expiresAt: Math.round(exp * 1000) }
}
