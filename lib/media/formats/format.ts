/** A kind of file that tenants may upload. */
export interface Format {
  /** The format's name in messages, such as `WebP`. */
  name: string
  extension: string
  contentType: string
  /** Whether the file is of this format, judged only by how it begins. */
  recognises(file: Buffer): boolean
  /** The file without its metadata. It throws when the file's structure is broken, as a read beyond its end does. */
  clean(file: Buffer): Buffer
}

export function ascii(file: Buffer, start: number, length: number): string {
  return file.toString('latin1', start, start + length)
}

/** Throws unless the condition holds. `readMediaFile` reports that as a damaged file. */
export function ensure(condition: unknown): asserts condition {
  if (!condition) throw new RangeError('The structure of the file is broken.')
}

/** A view of a part that must lie wholly inside the file. */
export function part(file: Buffer, start: number, length: number): Buffer {
  ensure(start >= 0 && length >= 0 && start + length <= file.length)
  return file.subarray(start, start + length)
}

/** No real file has this many chunks, and each of them costs the server's one thread some time. */
export const MOST_CHUNKS = 20_000
