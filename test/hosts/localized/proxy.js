import { NextResponse } from 'next/server'
import { createProxy } from 'standin/next/proxy'

/** Takes off a tenant's prefix, adds the default locale and sets a strict CSP. */
function ownProxy(request) {
  const url = request.nextUrl.clone()
  if (url.pathname === '/old/') return NextResponse.redirect(Object.assign(url, { pathname: '/de/' }))
  if (process.env.TENANTS_BY_PATH) url.pathname = url.pathname.replace(/^\/[^/]+/, '')
  if (!/^\/[a-z]{2}(\/|$)/.test(url.pathname)) url.pathname = `/en${url.pathname}`

  const nonce = `'nonce-${btoa(crypto.randomUUID())}'`
  const policy = `default-src 'none'; script-src ${nonce} 'strict-dynamic'; style-src ${nonce}; connect-src 'self'; img-src data:`
  const headers = new Headers(request.headers)
  headers.set('content-security-policy', policy)
  const init = { request: { headers }, headers: { 'content-security-policy': policy, 'x-own-proxy': 'ran' } }
  return url.pathname === request.nextUrl.pathname ? NextResponse.next(init) : NextResponse.rewrite(url, init)
}

export default createProxy(ownProxy)

export const config = { matcher: ['/', '/((?!_next/|api/|standin).*)'] }
