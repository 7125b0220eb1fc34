import { sha256 } from '../../common/hash.js'
import type { Execute } from '../types.js'

/** Holds a named lock until the transaction ends. Servers of every release must arrive at the same number. */
export async function takeLock(execute: Execute, name: string): Promise<void> {
  await execute('select pg_advisory_xact_lock($1)', [BigInt(`0x${sha256(`standin:${name}`).slice(0, 15)}`)])
}
