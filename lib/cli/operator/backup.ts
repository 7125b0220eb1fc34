import { backup } from '../../backups/backup.js'
import { storeLocation } from '../../store/open.js'
import { hostSettings } from '../settings.js'
import type { Report } from '../terminal.js'
import { copiedText, existing, secretFile, withStore } from './store.js'

export async function run(file: string): Promise<Report> {
  const settings = hostSettings()
  const copied = await withStore(existing(storeLocation(settings)), (store) => backup(store, file))
  const secret = settings.secret ? 'STANDIN_SECRET' : secretFile(settings)
  return {
    json: { file, ...copied },
    lines: [
      `Backed up ${copiedText(copied)} to ${file}.`,
      `Keep ${secret} too: secret settings cannot be read without it.`,
    ],
  }
}
