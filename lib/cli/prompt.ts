import { createInterface } from 'node:readline/promises'
import { Writable } from 'node:stream'
import { text } from 'node:stream/consumers'
import { usageError } from './failure.js'

async function question(label: string, output: Writable): Promise<string> {
  const reader = createInterface({ input: process.stdin, output, terminal: true })
  try {
    return await reader.question(label)
  } catch {
    throw usageError('Cancelled.')
  } finally {
    reader.close()
  }
}

/** `otherwise` names the option that a script must give instead. */
export async function ask(label: string, otherwise: string): Promise<string> {
  if (!process.stdin.isTTY) throw usageError(`${label} is missing. Give ${otherwise}.`)
  return (await question(`${label}: `, process.stderr)).trim()
}

/** Typed unseen on a terminal. A script sends it as the first line of standard input. */
export async function askSecret(label: string): Promise<string> {
  if (!process.stdin.isTTY) return (await text(process.stdin)).split(/\r?\n/)[0] ?? ''
  process.stderr.write(`${label}: `)
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() })
  return question('', nowhere).finally(() => process.stderr.write('\n'))
}
