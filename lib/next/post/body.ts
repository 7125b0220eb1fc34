import { readBody } from '../../common/body.js'
import { StandinError } from '../../common/errors.js'
import type { Json } from '../../common/json.js'
import type { GuestFile, GuestRequest } from '../../protocol/call.js'

export type PostBody = { form: FormData } | { json: Json }

const JSON_TYPE = /^application\/([\w.-]+\+)?json\s*(;|$)/i

export const hasJsonBody = (request: Request): boolean => JSON_TYPE.test(request.headers.get('content-type') ?? '')

export async function parseBody(request: Request, maxBytes: number): Promise<PostBody> {
  const bytes = await readBody(request, 'bodyBytes', maxBytes)
  if (bytes.length === 0) return { form: new FormData() }
  const body = new Response(bytes, { headers: { 'content-type': request.headers.get('content-type') ?? '' } })
  try {
    return hasJsonBody(request) ? { json: await body.json() } : { form: await body.formData() }
  } catch {
    throw new StandinError('bad-request', 'The body is not the JSON or the form that its Content-Type must name.')
  }
}

async function guestFile(file: File): Promise<GuestFile> {
  return { name: file.name, type: file.type, base64: Buffer.from(await file.arrayBuffer()).toString('base64') }
}

export async function guestBody(body: PostBody): Promise<Pick<GuestRequest, 'form' | 'json'>> {
  if ('json' in body) return body
  const form: GuestRequest['form'] = []
  for (const [name, value] of body.form) form.push([name, typeof value === 'string' ? value : await guestFile(value)])
  return { form }
}
