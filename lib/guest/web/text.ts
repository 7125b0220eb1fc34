import { ask, stringify } from '../bridge.js'
import { bytesOf, fromBase64, toBase64 } from './bytes.js'

const LONE_SURROGATES = /[\ud800-\udfff]/gu

/** The length of the UTF-8 sequence that this byte begins, or 0 when it continues one. */
function sequenceLength(byte = 0): number {
  if (byte < 0x80) return 1
  if (byte < 0xc0) return 0
  return byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4
}

/** The last position up to `end` that is not inside a character. */
function characterBoundary(bytes: Uint8Array, end: number): number {
  for (let start = end - 1; start >= Math.max(0, end - 3); start--) {
    const length = sequenceLength(bytes[start])
    if (length) return start + length > end ? start : end
  }
  return end
}

export class TextEncoder {
  get encoding(): string {
    return 'utf-8'
  }

  encode(text: unknown = ''): Uint8Array {
    return fromBase64(ask('encodeText', String(text).replace(LONE_SURROGATES, '\ufffd')))
  }

  encodeInto(text: string, target: Uint8Array): { read: number; written: number } {
    const bytes = this.encode(text)
    const fitting = bytes.subarray(0, characterBoundary(bytes, Math.min(bytes.length, target.length)))
    target.set(fitting)
    return { read: new TextDecoder('utf-8', { ignoreBOM: true }).decode(fitting).length, written: fitting.length }
  }
}

export class TextDecoder {
  readonly encoding: string
  readonly fatal: boolean
  readonly ignoreBOM: boolean
  /** While streaming: the start of a character whose end has not arrived. */
  #held: Uint8Array = new Uint8Array()
  #begun = false

  constructor(label = 'utf-8', { fatal = false, ignoreBOM = false }: TextDecoderOptions = {}) {
    this.encoding = ask<{ encoding: string }>('decodeText', stringify({ label })).encoding
    this.fatal = fatal
    this.ignoreBOM = ignoreBOM
  }

  decode(input: ArrayBuffer | ArrayBufferView = new Uint8Array(), { stream = false } = {}): string {
    if (stream && this.encoding !== 'utf-8') throw new TypeError('A plugin can decode only UTF-8 as a stream.')
    const added = bytesOf(input)
    const bytes = new Uint8Array(this.#held.length + added.length)
    bytes.set(this.#held)
    bytes.set(added, this.#held.length)
    const end = stream ? characterBoundary(bytes, bytes.length) : bytes.length
    const options = { label: this.encoding, fatal: this.fatal, ignoreBOM: this.ignoreBOM || this.#begun }
    this.#held = bytes.slice(end)
    this.#begun = stream && (this.#begun || end > 0)
    return ask<{ text: string }>('decodeText', stringify(options), toBase64(bytes.subarray(0, end))).text
  }
}
