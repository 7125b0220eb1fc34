import { StandinError } from '../common/errors.js'

/** Next drops the whole chunk that passes its bound, and Node reads up to this much at a time. */
const CHUNK_BYTES = 64 * 1024

/**
 * Behind a proxy, Next cuts a body at `proxyClientMaxBodySize` and corrects `Content-Length` to match. A limit of ours
 * that is set higher would then accept half a file, so a body that comes near that size fails to read.
 */
export function refuseIfTruncated(body: Request['body'], cutAtBytes: number): Request['body'] {
  const maxBytes = Math.max(cutAtBytes - CHUNK_BYTES, cutAtBytes / 2)
  let bytes = 0
  const watch = new TransformStream({
    transform(chunk: Uint8Array, controller) {
      bytes += chunk.length
      // The chunk is passed on first, so that if it also passes a lower limit, the error names that limit.
      controller.enqueue(chunk)
      if (bytes <= maxBytes) return
      const message = `The body is too large: the host's proxyClientMaxBodySize is ${cutAtBytes}.`
      controller.error(new StandinError('too-large', message, { limit: 'proxyClientMaxBodySize' }))
    },
  })
  return body?.pipeThrough(watch) ?? null
}
