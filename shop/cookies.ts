import { cookies, headers } from 'next/headers'

export const COOKIE_DAYS = 14

/** Tenants are sibling subdomains. Over HTTPS the `__Host-` prefix stops one from planting a cookie on another. */
async function naming(name: string): Promise<{ name: string; secure: boolean }> {
  const secure = (await headers()).get('x-forwarded-proto') === 'https'
  return { name: secure ? `__Host-${name}` : name, secure }
}

export async function getCookie(name: string): Promise<string | undefined> {
  return (await cookies()).get((await naming(name)).name)?.value || undefined
}

/** An empty value removes the cookie. */
export async function setCookie(name: string, value: string): Promise<void> {
  const maxAge = value ? COOKIE_DAYS * 24 * 60 * 60 : 0
  const jar = await cookies()
  jar.set({ ...(await naming(name)), value, maxAge, httpOnly: true, sameSite: 'lax', path: '/' })
}
