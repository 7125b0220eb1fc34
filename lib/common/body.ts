import { type LimitName, limitError } from './limits.js'

/** Reads a whole body, and stops reading as soon as it is known to pass the limit. */
export async function readBody(
  message: Pick<Request, 'headers' | 'body'>,
  limit: LimitName,
  maxBytes: number,
): Promise<Uint8Array<ArrayBuffer>> {
  const tooLarge = (): Error => limitError(limit, maxBytes, 'The body is too large', { code: 'too-large' })
  if (Number(message.headers.get('content-length')) > maxBytes) throw tooLarge()
  const chunks: Uint8Array[] = []
  let size = 0
  const reader = message.body?.getReader()
  for (let next = await reader?.read(); next && !next.done; next = await reader?.read()) {
    size += next.value.length
    if (size > maxBytes) throw tooLarge()
    chunks.push(next.value)
  }
  return Buffer.concat(chunks)
}
