import { z } from 'zod'
import { readBody } from '../common/body.js'
import { isStandinError, messageOf, StandinError } from '../common/errors.js'
import { DEFAULT_LIMITS, type LimitName } from '../common/limits.js'
import { didYouMean } from '../common/suggest.js'

const MOST_FAULTS = 10
const DEEPEST = 64

function shown(value: unknown): string {
  const text = JSON.stringify(value)
  return text.length > 60 ? `${text.slice(0, 60)}…` : text
}

/** Words the errors of zod for the API. No message repeats a value, which may be a password. */
function explain(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === 'invalid_type') {
    const expected = issue.expected === 'int' ? 'whole number' : issue.expected.replace('record', 'object')
    return issue.input === undefined ? 'is required' : `must be ${/^[aeiou]/.test(expected) ? 'an' : 'a'} ${expected}`
  }
  if (issue.code !== 'unrecognized_keys') return undefined
  const [key = ''] = issue.keys
  const known = issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : []
  const hint = didYouMean(key, known) || (known.length ? ` The fields are: ${known.join(', ')}.` : '')
  return `has the unknown field ${issue.keys.slice(0, MOST_FAULTS).map(shown).join(', ')}.${hint}`
}

function check(schema: z.ZodType, value: unknown, place: 'body' | 'query'): unknown {
  const { data, error } = schema.safeParse(value, { error: explain })
  if (!error) return data
  const faults = error.issues.slice(0, MOST_FAULTS).map(({ path, message }) => {
    const name = path.length ? z.core.toDotPath(path) : `The ${place}`
    return `${name}${/^[a-z]/.test(message) ? '' : ':'} ${message}${/[.?]$/.test(message) ? '' : '.'}`
  })
  throw new StandinError('invalid-input', faults.join(' '))
}

/** An empty value counts as left out, as a blank search box sends it. */
export function readQuery(request: Request, schema: z.ZodType): unknown {
  const given = [...new URL(request.url).searchParams].filter(([, value]) => value !== '')
  return check(schema, Object.fromEntries(given), 'query')
}

export async function readBytes(request: Request, limit: LimitName, maxBytes: number): Promise<Uint8Array> {
  const bytes = await readBody(request, limit, maxBytes).catch((cause) => {
    throw isStandinError(cause) ? cause : new StandinError('bad-request', 'The body broke off.', { cause })
  })
  const promised = Number(request.headers.get('content-length'))
  if (promised > bytes.length) {
    throw new StandinError('bad-request', `Only ${bytes.length} of the body's ${promised} bytes arrived.`)
  }
  return bytes
}

function isTooDeep(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false
  return depth > DEEPEST || Object.values(value).some((part) => isTooDeep(part, depth + 1))
}

function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes).trim() || '{}')
  } catch (error) {
    throw new StandinError('bad-request', `The body must be JSON in UTF-8: ${messageOf(error)}`)
  }
}

/** Reads the body as JSON, whatever its content type says. An empty body counts as `{}`. */
export async function readJson(request: Request, schema: z.ZodType): Promise<unknown> {
  const value = parseJson(await readBytes(request, 'bodyBytes', DEFAULT_LIMITS.bodyBytes))
  if (isTooDeep(value, 1)) throw new StandinError('invalid-input', `The body is nested more than ${DEEPEST} deep.`)
  return check(schema, value, 'body')
}
