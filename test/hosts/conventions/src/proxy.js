import { NextResponse } from 'next/server'
import { createProxy } from 'standin/next/proxy'

/** Only the session may name a team. */
function ownProxy(request) {
  const headers = new Headers(request.headers)
  headers.delete('x-team')
  const team = request.cookies.get('team')?.value
  if (team) headers.set('x-team', team)
  const response = NextResponse.next({ request: { headers }, headers: { 'x-from-proxy': 'yes' } })
  if (headers.has('x-echo')) response.cookies.set('echo', headers.get('x-echo'))
  return response
}

export default createProxy(ownProxy)

export const config = { matcher: '/((?!_next/).*)' }
