import { randomBytes } from 'node:crypto'
import { copyFileSync, existsSync, readFileSync, renameSync } from 'node:fs'
import { rotateSecret } from '../../releases/rotate-secret.js'
import { recordSecret } from '../../server/secret-checks.js'
import { storeLocation } from '../../store/open.js'
import { usageError } from '../failure.js'
import { writeWhole } from '../files.js'
import { hostSettings } from '../settings.js'
import { count, type Report } from '../terminal.js'
import { currentSecret, existing, secretFile, withStore } from './store.js'

/** The new secret is on disk before anything is encrypted under it, so a run that was cut short can be repeated. */
function pendingSecret(file: string, given: string | undefined): string {
  if (!existsSync(file)) writeWhole(file, `${given ?? randomBytes(32).toString('hex')}\n`, 0o600)
  const pending = readFileSync(file, 'utf8').trim()
  if (!given || given === pending) return pending
  throw usageError(`An unfinished rotation left ${file}. Finish it first, by running this without STANDIN_NEW_SECRET.`)
}

export async function run(): Promise<Report> {
  const settings = hostSettings()
  const location = existing(storeLocation(settings))
  const from = currentSecret(settings)
  const given = process.env.STANDIN_NEW_SECRET?.trim() || undefined
  if (given === from) throw usageError('STANDIN_NEW_SECRET is the secret that is in use already.')

  const file = settings.secret ? null : secretFile(settings)
  const to = file ? pendingSecret(`${file}.next`, given) : given
  if (!to) throw usageError('STANDIN_SECRET is set, so give the new secret in STANDIN_NEW_SECRET.')
  const { activations } = await withStore(location, async (store) => {
    const rotated = await rotateSecret(store, { from, to })
    await recordSecret(store.db, to)
    return rotated
  })

  const previous = file && `${file}.until-${new Date().toISOString().replace(/[-:.]/g, '')}`
  if (file && previous) {
    copyFileSync(file, previous)
    renameSync(`${file}.next`, file)
  }
  return {
    json: { activations, file, previous },
    lines: [
      `Encrypted the secret settings of ${count(activations, 'activation')} under the new secret.`,
      file ? `It is in ${file}. Restart the server now.` : 'Restart every server now, with it as STANDIN_SECRET.',
      `That ends all console sessions and preview links. Earlier backups need the old secret${previous ? `, now in ${previous}` : ''}.`,
    ],
  }
}
