import { createCipheriv, createDecipheriv, createHmac, hkdfSync, randomBytes } from 'node:crypto'
import type { Json } from '../common/json.js'

const CIPHER = 'aes-256-gcm'
const IV_BYTES = 12
const TAG_BYTES = 16

/** A sealed value opens only for the tenant, plugin and setting that it was sealed for. */
type Owner = [tenantId: string, plugin: string, setting: string]

interface Sealer<For> {
  seal(owner: For, value: Json): string
  /** Decrypts a sealed value. Returns undefined if it was sealed under another server secret, or for another owner. */
  open(owner: For, sealed: string): Json | undefined
}

/** The keys that are derived from the server's secret. The vault itself seals settings. */
export interface Vault extends Sealer<Owner> {
  previewKey: Uint8Array
  /** Seals the tickets that the forms of a slot carry. The owner is a tenant's id. */
  tickets: Sealer<string>
  /** Seals the notices that wait to be sent. The owner is a notice's id. */
  notices: Sealer<string>
}

export function createVault(secret: string): Vault {
  const derive = (purpose: string): Uint8Array => new Uint8Array(hkdfSync('sha256', secret, '', purpose, 32))
  const ivKey = derive('standin ticket vectors')
  return {
    ...createSealer(derive('standin settings'), () => randomBytes(IV_BYTES)),
    previewKey: derive('standin previews'),
    notices: createSealer(derive('standin notices'), () => randomBytes(IV_BYTES)),
    // The same ticket gives the same text, so that rendering a slot again does not change its HTML.
    tickets: createSealer(derive('standin tickets'), (text) =>
      createHmac('sha256', ivKey).update(text).digest().subarray(0, IV_BYTES),
    ),
  }
}

/** `ivFor` makes the initialisation vector. It must never give the same one for two texts, which would break GCM. */
function createSealer(key: Uint8Array, ivFor: (text: string) => Uint8Array): Sealer<Json> {
  return {
    seal(owner, value) {
      const iv = ivFor(JSON.stringify([owner, value]))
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
