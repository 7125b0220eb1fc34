/** Where Next cuts off the body of a request that passes a proxy, unless it is configured otherwise. */
export const PROXY_BODY_LIMIT = '10mb'

/** Next takes a number, or a size such as `10mb`. */
export function bytesOf(size: number | string): number {
  const unit = String(size).match(/([kmgtp])b$/i)?.[1] ?? 'b'
  return Number.parseFloat(String(size)) * 1024 ** 'bkmgtp'.indexOf(unit.toLowerCase())
}
