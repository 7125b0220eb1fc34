import { once } from 'node:events'
import { get, type IncomingMessage } from 'node:http'
import { get as getSecurely } from 'node:https'
import { Readable } from 'node:stream'
import { cookies } from 'next/headers'
import { NextRequest } from 'next/server'
import type { Pass, Posted } from '../pass.js'
import { standin } from '../standin.js'

const NOT_ASKED = /^(content-|accept-encoding|connection|transfer-encoding|expect|if-|range|x-middleware-)/
const NOT_PASSED_ON = /^(connection|keep-alive|transfer-encoding|date|x-middleware-)/

/** The request's cookies as they came, byte for byte, but for those that a host action has set or removed. */
async function cookieHeaderNow(headers: Headers): Promise<string> {
  const before = new NextRequest('http://localhost', { headers }).cookies
  const changed = (await cookies()).getAll().filter(({ name, value }) => before.get(name)?.value !== value)
  const kept = (headers.get('cookie')?.split(/; */) ?? []).filter(
    (pair) => !changed.some(({ name }) => pair.startsWith(`${name}=`)),
  )
  const added = changed.flatMap(({ name, value }) => (value ? `${name}=${encodeURIComponent(value)}` : []))
  return [...kept, ...added].join('; ')
}

/**
 * Answers a POST with the page. A route handler cannot render one, so this asks the same process for it, as Next does
 * after a server action's redirect. The page reads how the POST ended from its pass.
 */
export async function renderPosted(request: Request, pass: Pass, posted: Posted, status?: number): Promise<Response> {
  const { server, passes } = standin()
  const { host, secure, address } = server.client(request.headers)
  const origin = process.env.__NEXT_PRIVATE_ORIGIN ?? `http://localhost:${process.env.PORT}`
  passes.handOver(request.headers, { ...pass, postedTo: undefined, posted })
  const headers = {
    ...Object.fromEntries([...request.headers].filter(([name]) => !NOT_ASKED.test(name))),
    cookie: await cookieHeaderNow(request.headers),
    'x-forwarded-host': host,
    'x-forwarded-proto': secure ? 'https' : 'http',
    'x-forwarded-for': address,
  }
  const asking = (origin.startsWith('https:') ? getSecurely : get)(origin, {
    path: pass.postedTo,
    headers,
    agent: false,
  })
  const [page] = (await once(asking, 'response')) as [IncomingMessage]

  const passedOn = Object.entries(page.headersDistinct).flatMap(([name, values = []]) =>
    NOT_PASSED_ON.test(name) ? [] : values.map((value): [string, string] => [name, value]),
  )
  // A browser would repeat the POST after the 307 that a page redirects with.
  const pageStatus = page.headers.location ? 303 : page.statusCode
  return new Response(Readable.toWeb(page) as ReadableStream, { status: status ?? pageStatus, headers: passedOn })
}
