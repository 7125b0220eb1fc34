import { readBody } from '../../common/body.js'
import { isStandinError, StandinError } from '../../common/errors.js'
import type { Json } from '../../common/json.js'
import type { GuestFile, GuestRequest } from '../../protocol/call.js'
import { formAsUtf8 } from './charsets.js'

export type PostBody = { form: FormData } | { json: Json }

const JSON_TYPE = /^application\/([\w.-]+\+)?json\s*(;|$)/i

export const hasJsonBody = (request: Request): boolean => JSON_TYPE.test(request.headers.get('content-type') ?? '')

export async function parseBody(request: Request, maxBytes: number): Promise<PostBody> {
  const bytes = await readBody(request, 'bodyBytes', maxBytes)
  if (bytes.length === 0) return { form: new FormData() }
  const type = request.headers.get('content-type') ?? ''
  try {
    if (hasJsonBody(request)) return { json: await new Response(bytes).json() }
    return { form: await new Response(formAsUtf8(bytes, type), { headers: { 'content-type': type } }).formData() }
  } catch (error) {
    if (isStandinError(error)) throw error
    throw new StandinError('bad-request', 'The body is not the JSON or the form that its Content-Type must name.')
  }
}

export async function guestFile(file: File): Promise<GuestFile> {
  return { name: file.name, type: file.type, base64: Buffer.from(await file.arrayBuffer()).toString('base64') }
}

export async function guestBody(body: PostBody): Promise<Pick<GuestRequest, 'form' | 'json'>> {
  if ('json' in body) return body
  const form: GuestRequest['form'] = []
  for (const [name, value] of body.form) form.push([name, typeof value === 'string' ? value : await guestFile(value)])
  return { form }
}

/** Reads the value of a `callAction` in a slot, which is sent as a field of a form. */
export function parseJsonField(text: string): PostBody {
  try {
    return { json: JSON.parse(text) }
  } catch {
    throw new StandinError('bad-request', 'The value for the action is not JSON.')
  }
}
