import type { Base } from './base.js'

/** Bytecode is valid only in the engine that made it, so it is stored after that engine's identity. */
export function tagBytecode(bytecode: Uint8Array, { identity }: Base): Uint8Array {
  const tagged = new Uint8Array(identity.length + bytecode.length)
  tagged.set(identity)
  tagged.set(bytecode, identity.length)
  return tagged
}

export function untagBytecode(tagged: Uint8Array | undefined, { identity }: Base): Uint8Array | undefined {
  return tagged && identity.equals(tagged.subarray(0, identity.length)) ? tagged.subarray(identity.length) : undefined
}
