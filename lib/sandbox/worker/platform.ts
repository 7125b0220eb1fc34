/** The web platform's functions that the worker computes for a guest. Every argument is the guest's own. */
import { randomBytes } from 'node:crypto'
import { messageOf } from '../../common/errors.js'
import type { BridgeName } from '../../protocol/turn.js'
import { URL_PARTS, type UrlQuestion } from '../../protocol/url.js'
import { runDate } from './date.js'
import type { UseSource } from './intake.js'
import { compare, runIntl } from './intl.js'

const KiB = 1024

interface PlatformFunction {
  /** Node cannot be interrupted in these, so each takes only as much text as it gets through quickly. */
  maxLength: number
  run(first: string, second: string, third: string, use: UseSource): unknown
}

function parseUrl(json: string): object {
  const { url, base, set }: UrlQuestion = JSON.parse(json)
  const parsed = new URL(url, base)
  if (set && URL_PARTS.includes(set[0])) parsed[set[0]] = set[1]
  return Object.fromEntries([...URL_PARTS, 'origin' as const].map((part) => [part, parsed[part]]))
}

function decodeText(json: string, base64: string): object {
  const { label, fatal, ignoreBOM } = JSON.parse(json)
  const decoder = new TextDecoder(label, { fatal, ignoreBOM })
  return { encoding: decoder.encoding, text: decoder.decode(Buffer.from(base64, 'base64')) }
}

function random(count: string, _second: string, _third: string, use: UseSource): string {
  use('random')
  return randomBytes(Math.min(Number(count), 64 * KiB)).toString('base64')
}

const FUNCTIONS: Record<Exclude<BridgeName, 'take' | 'log' | 'hostCall'>, PlatformFunction> = {
  date: { maxLength: 1024 * KiB, run: runDate },
  intl: { maxLength: 16 * KiB, run: runIntl },
  compare: { maxLength: 16 * KiB, run: compare },
  url: { maxLength: 64 * KiB, run: parseUrl },
  parseQuery: { maxLength: 1024 * KiB, run: (json) => [...new URLSearchParams(String(JSON.parse(json)))] },
  formatQuery: { maxLength: 1024 * KiB, run: (json) => String(new URLSearchParams(JSON.parse(json))) },
  encodeText: { maxLength: 2048 * KiB, run: (text) => Buffer.from(text).toString('base64') },
  decodeText: { maxLength: 3072 * KiB, run: decodeText },
  random: { maxLength: 5, run: random },
}

/** The answer as guest/bridge.ts reads it. */
export function runPlatformFunction(
  name: string,
  first: string,
  second: string,
  third: string,
  use: UseSource,
): string {
  try {
    if (!Object.hasOwn(FUNCTIONS, name)) throw new TypeError('There is no such function.')
    const { maxLength, run } = FUNCTIONS[name as keyof typeof FUNCTIONS]
    if (first.length + second.length + third.length > maxLength) {
      throw new RangeError(`The text is too long: in a plugin, this function takes up to ${maxLength} characters.`)
    }
    return JSON.stringify(run(first, second, third, use))
  } catch (error) {
    return `!${JSON.stringify([(error as Error).name, messageOf(error)])}`
  }
}
