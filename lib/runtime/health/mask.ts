import type { LivePlugin } from '../../catalog/live.js'
import type { Json } from '../../common/json.js'
import type { Limits } from '../../common/limits.js'

const MASK = '[secret]'
/** A shorter beginning of a secret is as likely to be an ordinary word. */
const SHORTEST_CUT = 6

function leavesOf(value: Json | undefined): string[] {
  if (typeof value === 'string' || typeof value === 'number') return [String(value)]
  return value && typeof value === 'object' ? Object.values(value).flatMap(leavesOf) : []
}

function spellingsOf(secret: string): string[] {
  const inQuery = new URLSearchParams({ '': secret }).toString().slice(1)
  const inUrl = encodeURIComponent(Buffer.from(secret).toString())
  return [secret, JSON.stringify(secret).slice(1, -1), inQuery, inUrl, Buffer.from(secret).toString('base64')]
}

const spellings = new WeakMap<LivePlugin, string[]>()

function secretsOf(plugin: LivePlugin): string[] {
  let secrets = spellings.get(plugin)
  if (!secrets) {
    const values = Object.entries(plugin.manifest.settings).flatMap(([name, { secret }]) =>
      secret === true ? leavesOf(plugin.settings[name]) : [],
    )
    secrets = [...new Set(values.filter(Boolean).flatMap(spellingsOf))].sort((a, b) => b.length - a.length)
    spellings.set(plugin, secrets)
  }
  return secrets
}

/** A line that was cut at its limit may end in the middle of a secret. */
function maskCutEnd(text: string, secret: string): string {
  const body = text.replace(/…$/, '')
  const start = secret.slice(0, SHORTEST_CUT)
  for (let at = body.indexOf(start, body.length - secret.length); at >= 0; at = body.indexOf(start, at + 1)) {
    if (secret.startsWith(body.slice(at))) return body.slice(0, at) + MASK
  }
  return text
}

/** Hides the values of secret settings. It guards against accidents: a plugin can always spell one in another way. */
function maskSecrets(text: string, plugin: LivePlugin): string {
  const secrets = secretsOf(plugin)
  if (!secrets.length) return text
  const parts = secrets.reduce((found, secret) => found.flatMap((part) => part.split(secret)), [text])
  return secrets.reduce(maskCutEnd, parts.join(MASK))
}

/** A plugin's text as it may be stored: masked, and no longer than a log line. */
export function loggable(text: string, plugin: LivePlugin, { logLineBytes }: Limits): string {
  const masked = maskSecrets(text, plugin)
  if (Buffer.byteLength(masked) <= logLineBytes) return masked
  const { read } = new TextEncoder().encodeInto(masked, new Uint8Array(Math.max(logLineBytes - 3, 0)))
  return `${masked.slice(0, read)}…`
}
