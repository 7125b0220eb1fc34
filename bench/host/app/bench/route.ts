import { performance } from 'node:perf_hooks'

export const dynamic = 'force-dynamic'

/** What the server has used so far, on all of its threads and on the main one. */
export function GET(): Response {
  const { user, system } = process.cpuUsage()
  const mainMs = performance.eventLoopUtilization().active
  return Response.json({ cpuMs: (user + system) / 1000, mainMs, rssBytes: process.memoryUsage.rss() })
}

/** Turns Standin off altogether, for the side that has a proxy that does nothing. */
export async function DELETE(): Promise<Response> {
  await Reflect.get(globalThis, Symbol.for('standin')).server.close()
  return new Response(null, { status: 204 })
}

export async function PUT(request: Request): Promise<Response> {
  Reflect.set(globalThis, 'benchHtml', await request.text())
  return new Response(null, { status: 204 })
}
