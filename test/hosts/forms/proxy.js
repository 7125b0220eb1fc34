import { NextResponse } from 'next/server'
import { createProxy } from 'standin/next/proxy'

/** Keeps strangers from the members' page, as most sign-in libraries do. */
export default createProxy((request) => {
  if (request.nextUrl.pathname !== '/members' || request.cookies.has('user')) return undefined
  return NextResponse.redirect(new URL('/page', request.url))
})

export const config = { matcher: '/((?!_next/).*)' }
