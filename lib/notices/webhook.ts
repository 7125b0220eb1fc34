/** The webhook follows the Standard Webhooks specification, so a receiver can check it with one of that project's libraries. */
import { createHmac } from 'node:crypto'
import { request } from 'undici'
import type { Notice } from '../points/notices.js'

export interface Webhook {
  url: string
  /** Each signs every request, so that a receiver can change from one to the next without missing a notice. */
  keys: Uint8Array[]
}

const SHORTEST_KEY_BYTES = 24

/** Decodes a webhook's secret, which may start with `whsec_`. Returns undefined unless it is base64 of enough bytes. */
export function readWebhookKey(secret: string): Uint8Array | undefined {
  const encoded = secret.replace(/^whsec_/, '')
  const key = Buffer.from(encoded, 'base64')
  return key.length >= SHORTEST_KEY_BYTES && key.toString('base64') === encoded ? key : undefined
}

export function signatureHeaders(keys: Uint8Array[], id: string, at: number, body: string): Record<string, string> {
  const timestamp = String(Math.floor(at / 1000))
  const sign = (key: Uint8Array): string =>
    `v1,${createHmac('sha256', key).update(`${id}.${timestamp}.${body}`).digest('base64')}`
  return { 'webhook-id': id, 'webhook-timestamp': timestamp, 'webhook-signature': keys.map(sign).join(' ') }
}

/** Rejects unless the answer is 2xx. It follows no redirect, which could take an invitation's link elsewhere. */
export async function postNotice({ url, keys }: Webhook, notice: Notice, signal: AbortSignal): Promise<void> {
  const body = JSON.stringify(notice)
  const headers = {
    'content-type': 'application/json',
    'user-agent': 'Standin',
    ...signatureHeaders(keys, notice.id, Date.now(), body),
  }
  // The global `fetch` is avoided, because Next replaces it with one that caches and traces.
  const response = await request(url, { method: 'POST', headers, body, signal })
  await response.body.dump().catch(() => {})
  if (response.statusCode >= 300) throw new Error(`The webhook answered with status ${response.statusCode}.`)
}
