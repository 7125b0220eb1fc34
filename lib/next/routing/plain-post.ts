/**
 * Whether a POST is anything but one of the host's server actions, which Next runs itself. Without JavaScript a server
 * action is a multipart form with a field that names it. Next keeps its own copy of the body, and bounds its size.
 */
export async function isPlainPost(request: Request): Promise<boolean> {
  if (request.headers.has('next-action')) return false
  const boundary = request.headers.get('content-type')?.match(/^multipart\/form-data;.*boundary="?([^";]+)/i)?.[1]
  if (!boundary) return true
  if (request.bodyUsed) return false
  const body = Buffer.from(await request.arrayBuffer())
  return !body.includes(`--${boundary}\r\nContent-Disposition: form-data; name="$ACTION_`)
}
