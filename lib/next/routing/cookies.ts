/** The cookies by which a visitor holds a preview, and stays on one side of a rollout. */
import type { NextRequest } from 'next/server'
import { cookieHeader, readCookie } from '../../common/cookies.js'
import type { LiveTenant, Preview } from '../../records/live.js'
import { standin } from '../standin.js'
import { featuresOf } from './tenant-features.js'

export const PREVIEW_PARAM = 'standin-preview'
export const PREVIEW_COOKIE = 'standin-preview'
const VISITOR_COOKIE = 'standin-visitor'
const YEAR_SECONDS = 365 * 24 * 60 * 60

interface Admission {
  visitorKey: string | null
  /** `Set-Cookie` values. */
  cookies: string[]
  /** The response depends on who asks, so no shared cache may keep it. */
  personal: boolean
}

/** A preview that cannot be opened, also while the store is down, leaves its holder on the live site. */
export async function openPreview(tenant: LiveTenant, token: string | undefined): Promise<Preview | null> {
  if (!token || token === 'off') return null
  return standin()
    .server.openPreview(tenant.id, token)
    .catch(() => null)
}

const linkedToken = ({ nextUrl }: NextRequest): string | undefined =>
  (nextUrl.search && nextUrl.searchParams.get(PREVIEW_PARAM)) || undefined

export function previewToken(request: NextRequest, secure: boolean): string | undefined {
  return linkedToken(request) ?? readCookie(request.headers, PREVIEW_COOKIE, secure)
}

/**
 * Works out the visitor's key for rollouts, and the cookies to set. `preview` is undefined when the request names no
 * preview, and null when it names a bad one.
 */
export function admit(request: NextRequest, tenant: LiveTenant, secure: boolean, preview?: Preview | null): Admission {
  const { headers } = request
  const cookies: string[] = []
  const linked = preview !== undefined && linkedToken(request)
  // A frame may share its cookies with the holder's own tabs, which must go on showing the live site.
  if (linked && !preview?.renders && headers.get('sec-fetch-dest') !== 'iframe') {
    const maxAge = preview ? Math.ceil((preview.expiresAt - Date.now()) / 1000) : 0
    cookies.push(cookieHeader(PREVIEW_COOKIE, preview ? linked : '', maxAge, secure))
  }

  const { hasRollout } = featuresOf(tenant)
  let visitorKey = (hasRollout && readCookie(headers, VISITOR_COOKIE, secure)) || null
  if (hasRollout && !visitorKey) {
    visitorKey = crypto.randomUUID()
    cookies.push(cookieHeader(VISITOR_COOKIE, visitorKey, YEAR_SECONDS, secure))
  }
  return { visitorKey, cookies, personal: hasRollout || preview !== undefined }
}
