import { accessSync } from 'node:fs'
import { restore } from '../../backups/backup.js'
import { storeLocation } from '../../store/open.js'
import { hostSettings } from '../settings.js'
import type { Report } from '../terminal.js'
import { copiedText, offerReplace, withStore } from './store.js'

export async function run(file: string, { replace }: { replace?: boolean }): Promise<Report> {
  accessSync(file)
  const copied = await withStore(storeLocation(hostSettings()), (store) =>
    restore(store, file, { replace }).catch(offerReplace),
  )
  return {
    json: { file, ...copied },
    lines: [`Restored ${copiedText(copied)} from ${file}.`, 'The servers need the secret that they had at the backup.'],
  }
}
