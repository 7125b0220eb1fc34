import type { GuestRequest } from '../../protocol/call.js'
import { bytesOf, fromBase64 } from './bytes.js'
import { Pairs } from './pairs.js'
import { TextDecoder, TextEncoder } from './text.js'

export class File {
  readonly name: string
  readonly type: string
  readonly size: number
  readonly #bytes: Uint8Array

  constructor(parts: (string | ArrayBuffer | ArrayBufferView)[], name: string, { type = '' } = {}) {
    const chunks = parts.map((part) => (typeof part === 'string' ? new TextEncoder().encode(part) : bytesOf(part)))
    this.name = name
    this.type = type
    this.size = chunks.reduce((size, chunk) => size + chunk.length, 0)
    this.#bytes = new Uint8Array(this.size)
    let offset = 0
    for (const chunk of chunks) {
      this.#bytes.set(chunk, offset)
      offset += chunk.length
    }
  }

  async bytes(): Promise<Uint8Array> {
    return this.#bytes.slice()
  }

  async arrayBuffer(): Promise<ArrayBuffer> {
    return this.#bytes.slice().buffer
  }

  async text(): Promise<string> {
    return new TextDecoder().decode(this.#bytes)
  }
}

export class FormData extends Pairs<string | File> {
  protected toValue(value: unknown): string | File {
    return value instanceof File ? value : String(value)
  }
}

export function formDataOf(fields: NonNullable<GuestRequest['form']>): FormData {
  const form = new FormData()
  for (const [name, value] of fields) {
    form.append(name, typeof value === 'string' ? value : new File([fromBase64(value.base64)], value.name, value))
  }
  return form
}
