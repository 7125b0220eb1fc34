import type { ServerResponse } from 'node:http'

interface TextPage {
  status: number
  text: string
}

export const UNKNOWN_HOST: TextPage = { status: 404, text: 'There is no site at this address. Check its spelling.' }
export const SUSPENDED: TextPage = { status: 503, text: 'This site is not available at the moment.' }
export const UNAVAILABLE: TextPage = {
  status: 503,
  text: 'This page is not available at the moment. Try again shortly.',
}

const HEADERS = { 'content-type': 'text/plain; charset=utf-8', 'cache-control': 'no-store' }

export function textPage({ status, text }: TextPage): Response {
  return new Response(`${text}\n`, { status, headers: HEADERS })
}

/** Sends such a page for a request that has already passed the proxy. */
export function sendTextPage(response: ServerResponse, { status, text }: TextPage): void {
  response.writeHead(status, HEADERS).end(`${text}\n`)
}
