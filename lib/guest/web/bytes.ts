/** QuickJS has these members of `Uint8Array`. Node 20, whose types the project is checked against, does not. */
type Bytes = Uint8Array & { toBase64(): string; toHex(): string }
const Bytes = Uint8Array as unknown as { fromBase64(text: string): Bytes }

export const fromBase64 = (text: string): Uint8Array => Bytes.fromBase64(text)
export const toBase64 = (bytes: Uint8Array): string => (bytes as Bytes).toBase64()
export const toHex = (bytes: Uint8Array): string => (bytes as Bytes).toHex()

/** The same memory, not a copy. */
export function bytesOf(source: ArrayBuffer | ArrayBufferView): Uint8Array {
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength)
  if (source instanceof ArrayBuffer) return new Uint8Array(source)
  throw new TypeError('Expected an ArrayBuffer or a typed array.')
}
