/** Over HTTPS the `__Host-` prefix stops a sibling subdomain from planting the cookie. */
function cookieName(name: string, secure: boolean): string {
  return secure ? `__Host-${name}` : name
}

export function readCookie(headers: Pick<Headers, 'get'>, name: string, secure: boolean): string | undefined {
  const prefix = `${cookieName(name, secure)}=`
  for (const part of headers.get('cookie')?.split(';') ?? []) {
    const cookie = part.trimStart()
    if (cookie.startsWith(prefix)) return cookie.slice(prefix.length)
  }
  return undefined
}

/** A `Set-Cookie` value for a host-only cookie. `value` must be URL-safe; a `maxAge` of 0 removes the cookie. */
export function cookieHeader(name: string, value: string, maxAge: number, secure: boolean): string {
  return `${cookieName(name, secure)}=${value}; Path=/; Max-Age=${maxAge}; HttpOnly; SameSite=Lax${secure ? '; Secure' : ''}`
}
