const PEEK_BYTES = 64 * 1024
const ACTION_FIELD = /name="\$ACTION_(ID|REF)_/

/**
 * Whether a POST is anything but one of the host's server actions, which Next runs itself. Without JavaScript a server
 * action is a multipart form, and React puts the fields that name it first. Next keeps its own copy of the body.
 */
export async function isPlainPost({ headers, body, bodyUsed }: Request): Promise<boolean> {
  if (headers.has('next-action')) return false
  if (!headers.get('content-type')?.startsWith('multipart/form-data') || !body) return true
  if (bodyUsed) return false
  const reader = body.getReader()
  let start = ''
  while (start.length < PEEK_BYTES) {
    const { value } = await reader.read()
    if (!value) break
    start += Buffer.from(value).toString('latin1')
  }
  return !ACTION_FIELD.test(start)
}
