import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { type OpenRequest, REQUEST_HEADER } from '../../server/open-requests.js'
import { askInMemory } from '../in-memory.js'
import type { RoutedPage } from '../internals/routed-page.js'

const POST_HANDLER = '/api/standin/post'
const OF_THE_CONNECTION = /^(connection|keep-alive|transfer-encoding|content-length|expect|accept-encoding)$/
const RELAYED = ['content-type', 'cache-control', 'location']

/** The `Cookie` header after these `Set-Cookie` lines. Cookies that they do not name stay the same, byte for byte. */
export function cookiesAfter(header: string | undefined, setCookies: string[]): string {
  const changed = setCookies.map((line) => line.split(';', 1)[0] as string)
  const names = changed.map((pair) => pair.slice(0, pair.indexOf('=') + 1))
  const kept = (header?.split(/; */) ?? []).filter((pair) => !names.some((name) => pair.startsWith(name)))
  return [...kept, ...changed.filter((pair) => !names.includes(pair))].join('; ')
}

/** Gives the page the POST's status. A 307 or 308 becomes a 303, because a browser would repeat the POST after it. */
function answerWithStatus(response: ServerResponse, posted: number): void {
  const writeHead = response.writeHead.bind(response) as (status: number, ...rest: unknown[]) => ServerResponse
  response.writeHead = (status: number, ...rest: unknown[]) =>
    writeHead(status === 307 || status === 308 ? 303 : status === 200 ? posted : status, ...rest)
}

async function relay(answer: IncomingMessage, response: ServerResponse): Promise<void> {
  const body = await buffer(answer)
  for (const name of RELAYED) if (answer.headers[name]) response.setHeader(name, answer.headers[name])
  response.statusCode = answer.statusCode ?? 500
  response.end(body)
}

/**
 * Runs the action of a plain POST. Only a route handler may set cookies and revalidate, so the body goes to ours. Its
 * redirect or JSON is the answer; otherwise the request goes on as a GET of the page.
 */
export async function takePost(page: RoutedPage, open: OpenRequest): Promise<'answered' | undefined> {
  const { incoming, response } = page
  open.postedTo = open.response?.req.url
  const headers = Object.entries(incoming.headers).filter(([name, value]) => value && !OF_THE_CONNECTION.test(name))
  const asPartOfThis: RequestListener = (inner, answering) => {
    inner.headers[REQUEST_HEADER] = incoming.headers[REQUEST_HEADER]
    page.application()(inner, answering)
  }
  const answer = await askInMemory(asPartOfThis, POST_HANDLER, Object.fromEntries(headers), incoming)
  // What is left of a refused body must be read, or the client could not send its next request.
  incoming.unpipe().resume()
  const setCookies = answer.headers['set-cookie'] ?? []
  if (setCookies.length) response.appendHeader('set-cookie', setCookies)
  if (!open.posted) {
    await relay(answer, response)
    return 'answered'
  }
  answer.resume()
  if (setCookies.length) incoming.headers.cookie = cookiesAfter(incoming.headers.cookie, setCookies)
  answerWithStatus(response, answer.statusCode ?? 200)
  page.treatAsGet()
  return undefined
}
