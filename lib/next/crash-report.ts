import { z } from 'zod'
import { readBody } from '../common/body.js'
import { readCookie } from '../common/cookies.js'
import { isStandinError, problemResponse, StandinError } from '../common/errors.js'
import { isCrossOrigin } from '../common/origin.js'
import { CRASH_PATH, LONGEST_CRASH_MESSAGE, MOST_CRASH_FRAMES } from '../protocol/crash.js'
import { openPreview, PREVIEW_COOKIE } from './routing/cookies.js'
import { standin } from './standin.js'
import { resolveTenant } from './tenant.js'

const PATH = new RegExp(`^/api/standin/assets/[^/]+/([^/]+)${CRASH_PATH}$`)
const LONGEST_BODY = 8192

const Place = z.int().min(1)
const Report = z.object({
  message: z.string().max(LONGEST_CRASH_MESSAGE),
  frames: z.array(z.tuple([Place, Place])).max(MOST_CRASH_FRAMES),
})

export function isCrashReport({ method, url }: Request): boolean {
  return method === 'POST' && PATH.test(new URL(url).pathname)
}

async function readReport(request: Request): Promise<z.output<typeof Report>> {
  try {
    return Report.parse(JSON.parse(Buffer.from(await readBody(request, 'bodyBytes', LONGEST_BODY)).toString()))
  } catch {
    throw new StandinError('invalid-input', 'The body is not the report of a crash.')
  }
}

/** Takes what a plugin's script threw in a browser. The answer does not tell whether it was logged. */
export async function takeCrashReport(request: Request): Promise<Response> {
  const { server } = standin()
  const { headers } = request
  const client = server.client(headers)
  try {
    const { tenant } = resolveTenant(server, client.hostname, headers, '')
    if (!tenant || tenant.suspended) throw new StandinError('not-found', 'There is no such site.')
    if (isCrossOrigin(headers, client)) throw new StandinError('cross-origin', 'Only pages of this site may post here.')
    const report = await readReport(request)
    const preview = await openPreview(tenant, readCookie(headers, PREVIEW_COOKIE, client.secure))
    const [, script = ''] = PATH.exec(new URL(request.url).pathname) ?? []
    await server.runtime.logs.addCrash({ tenant, preview, address: client.address }, { ...report, script })
    return new Response(null, { status: 204 })
  } catch (error) {
    if (!isStandinError(error)) throw error
    return problemResponse(error)
  }
}
