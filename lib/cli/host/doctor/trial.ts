import { type ErrorCode, isStandinError } from '../../../common/errors.js'
import { type BrokenPlugin, tryLivePlugins } from '../../../releases/try-live-plugins.js'
import { readStore, storeLocation } from '../../../store/open.js'
import { withInspector } from '../../inspector.js'
import { findSecret } from '../../operator/store.js'
import { hostSettings } from '../../settings.js'
import { indent } from '../../terminal.js'
import type { Host } from './config.js'
import { type Finding, problem, warning } from './findings.js'

export interface Trial {
  tried: number
  broken: BrokenPlugin[]
  findings: Finding[]
}

function describe({ tenant, name, version, points, message }: BrokenPlugin): Finding {
  return problem(
    [`${tenant}: ${name}@${version}, live at ${points.join(', ')}, would break:`, ...indent(message)].join('\n'),
  )
}

/**
 * The reasons for which the plugins cannot be tried. Neither keeps the site from starting, so both are only warnings.
 */
const NOT_TRIED: Partial<Record<ErrorCode, (error: Error) => string>> = {
  'not-found': ({ message }) =>
    `${message} To try a server's plugins, set its STANDIN_DATABASE_URL or STANDIN_DATA_DIR.`,
  conflict: () =>
    'The store is that of an older release. Its plugins are tried after the first start, or "standin migrate".',
}

/** Tries the store's live plugins on the points of the code at hand. It only reads the store. */
export async function tryPlugins(host: Host): Promise<Trial> {
  try {
    const settings = hostSettings()
    const { tried, broken } = await readStore(storeLocation(settings), (db) =>
      withInspector((inspector) => tryLivePlugins(db, { ...host, inspector }, findSecret(settings))),
    )
    return { tried, broken, findings: broken.map(describe) }
  } catch (error) {
    const why = isStandinError(error) && NOT_TRIED[error.code]?.(error)
    if (!why) throw error
    return { tried: 0, broken: [], findings: [warning(why)] }
  }
}
