import type { Json } from '../../common/json.js'
import type { Limits } from '../../common/limits.js'
import type { LivePlugin } from '../../records/live.js'

const MASK = '[secret]'
const HIDDEN = '\uffff'
/** How much of a cut-off secret must be left for it to be masked. Less is as likely to be an ordinary word. */
const SHORTEST_CUT = 6
/** Masking runs on the server's own thread, so a tenant must not decide how long it takes. */
const MOST_SECRETS = 32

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
    secrets = [...new Set(values.filter(Boolean).slice(0, MOST_SECRETS).flatMap(spellingsOf))].sort(
      (a, b) => b.length - a.length,
    )
    spellings.set(plugin, secrets)
  }
  return secrets
}

/** A line that the sandbox cut, and marked with an ellipsis, may end in the middle of a secret. */
function maskCutEnd(text: string, secret: string): string {
  const cut = text.lastIndexOf('…')
  const start = cut < 0 ? -1 : text.indexOf(secret.slice(0, SHORTEST_CUT), cut - secret.length)
  return start >= 0 && start < cut ? text.slice(0, start) + HIDDEN + text.slice(cut) : text
}

/** Hides the values of secret settings. It guards against accidents: a plugin can always spell one in another way. */
function maskSecrets(text: string, plugin: LivePlugin): string {
  const secrets = secretsOf(plugin)
  if (!secrets.length) return text
  // A placeholder is used first, so that a short secret is not found again inside the mask.
  const hidden = secrets.reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), text)
  return secrets.reduce(maskCutEnd, hidden).replaceAll(HIDDEN, MASK)
}

/** A plugin's text as it may be stored: masked, and no longer than a log line. */
export function loggable(text: string, plugin: LivePlugin, { logLineBytes }: Limits): string {
  const masked = maskSecrets(text, plugin)
  if (Buffer.byteLength(masked) <= logLineBytes) return masked
  const { read } = new TextEncoder().encodeInto(masked, new Uint8Array(Math.max(logLineBytes - 3, 0)))
  return `${masked.slice(0, read)}…`
}
