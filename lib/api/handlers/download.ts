import type { Reply } from '../types.js'

/** Makes the browser save the answer as a file. Tenants' files must never be shown on the console's origin. */
export function markAsDownload({ headers }: Reply, filename: string): void {
  const encoded = Buffer.from(filename).toString('hex').replace(/../g, '%$&')
  const plain = filename.replace(/[^\w .()-]/g, '_')
  const exact = plain === filename ? '' : `; filename*=UTF-8''${encoded}`
  headers.set('content-disposition', `attachment; filename="${plain}"${exact}`)
}
