/** What the handlers of a tenant's own plugins and of shared ones have in common. */
import { StandinError } from '../../common/errors.js'
import type { Reply } from '../types.js'
import { markAsDownload } from './download.js'

export function versionOf({ version }: { version: string }): number | 'latest' {
  if (version === 'latest') return version
  if (/^\d{1,9}$/.test(version)) return Number(version)
  throw new StandinError('not-found', `There is no version "${version}". Give a number or "latest".`)
}

/** Answers 200 in place of 201 when an upload has created nothing. */
export function answerUpload<Result extends { created: boolean }>(reply: Reply, result: Result): Result {
  if (!result.created) reply.status = 200
  return result
}

export function answerDownload(reply: Reply, { filename, source }: { filename: string; source: string }): string {
  markAsDownload(reply, filename)
  return source
}
