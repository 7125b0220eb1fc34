import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from 'node:crypto'
import type { Json } from '../common/json.js'

const CIPHER = 'aes-256-gcm'
const IV_BYTES = 12
const TAG_BYTES = 16

/** A sealed value opens only for the tenant, plugin and setting that it was sealed for. */
type Owner = [tenantId: string, plugin: string, setting: string]

/** The keys that are derived from the server's secret. */
export interface Vault {
  previewKey: Uint8Array
  seal(owner: Owner, value: Json): string
  /** Undefined when another secret sealed it. */
  open(owner: Owner, sealed: string): Json | undefined
}

export function createVault(secret: string): Vault {
  const derive = (purpose: string): Uint8Array => new Uint8Array(hkdfSync('sha256', secret, '', purpose, 32))
  const key = derive('standin settings')
  return {
    previewKey: derive('standin previews'),
    seal(owner, value) {
      const iv = randomBytes(IV_BYTES)
      const cipher = createCipheriv(CIPHER, key, iv).setAAD(Buffer.from(JSON.stringify(owner)))
      const content = [cipher.update(JSON.stringify(value)), cipher.final()]
      return Buffer.concat([iv, ...content, cipher.getAuthTag()]).toString('base64')
    },
    open(owner, sealed) {
      const bytes = Buffer.from(sealed, 'base64')
      try {
        const decipher = createDecipheriv(CIPHER, key, bytes.subarray(0, IV_BYTES), { authTagLength: TAG_BYTES })
        decipher.setAAD(Buffer.from(JSON.stringify(owner))).setAuthTag(bytes.subarray(-TAG_BYTES))
        const content = [decipher.update(bytes.subarray(IV_BYTES, -TAG_BYTES)), decipher.final()]
        return JSON.parse(Buffer.concat(content).toString())
      } catch {
        return undefined
      }
    },
  }
}
