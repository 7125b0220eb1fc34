import { StandinError } from '../../../common/errors.js'

/** What `init` will do about one file. Without `text` the file stays as it is. */
export interface Step {
  file: string
  text?: string
  /** What the host should know about the change. */
  notes?: string[]
}

/** For a file that `init` cannot be sure to edit rightly. `advice` says what the host can do about it. */
export function unsure(file: string, why: string, advice: string): StandinError {
  return new StandinError('config-invalid', `${file} ${why}. ${advice}`)
}
