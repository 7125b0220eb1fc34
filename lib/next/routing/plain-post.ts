import { HOST_ACTION_FIELD } from '../../protocol/call.js'
import { TICKET_FIELD } from '../../protocol/forms.js'
import type { PostKind } from '../../server/open-requests.js'

async function readKind(request: Request): Promise<PostKind> {
  if (request.headers.has('next-action')) return 'server-action'
  const type = request.headers.get('content-type') ?? ''
  const boundary = type.match(/^multipart\/form-data;.*boundary="?([^";]+)/i)?.[1]
  if (!boundary && !/^application\/x-www-form-urlencoded/i.test(type)) return 'plain'
  if (request.bodyUsed) return boundary ? 'server-action' : 'plain'
  const body = Buffer.from(await request.arrayBuffer()).toString('latin1')
  // Without JavaScript a server action is a multipart form with a field that names it.
  const hasField = (start: string): boolean =>
    boundary
      ? body.includes(`--${boundary}\r\nContent-Disposition: form-data; name="${start}`)
      : [start, encodeURIComponent(start)].some((name) => `&${body}`.includes(`&${name}`))
  if (boundary && hasField('$ACTION_')) return 'server-action'
  return hasField(TICKET_FIELD) ? 'slot' : hasField(HOST_ACTION_FIELD) ? 'host-action' : 'plain'
}

/** Gives a function that tells what a POST is for. Next keeps its own copy of the body, and bounds its size. */
export function postReader(request: Request): () => Promise<PostKind> {
  let reading: Promise<PostKind> | undefined
  return () => {
    reading ??= readKind(request)
    return reading
  }
}
