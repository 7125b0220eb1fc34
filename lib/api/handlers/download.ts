import type { Reply } from '../types.js'

/** Tenants' files are saved by a browser, never shown on the console's origin. */
export function offerAs({ headers }: Reply, filename: string): void {
  const encoded = Buffer.from(filename).toString('hex').replace(/../g, '%$&')
  const plain = filename.replace(/[^\w .()-]/g, '_')
  const exact = plain === filename ? '' : `; filename*=UTF-8''${encoded}`
  headers.set('content-disposition', `attachment; filename="${plain}"${exact}`)
}
