/** Logs what plugins throw in visitors' browsers. Anyone can report a crash, so one never counts against health. */
import { TraceMap } from '@jridgewell/trace-mapping'
import { LRUCache } from 'lru-cache'
import { sha256 } from '../../common/hash.js'
import { describePlace, placeInScript } from '../../inspect/script-places.js'
import type { CrashReport } from '../../protocol/crash.js'
import type { LivePlugin } from '../../records/live.js'
import type { Parts, Visit } from '../types.js'
import type { NewLine } from './log-buffer.js'
import { loggable } from './mask.js'
import { sourceOf } from './source.js'

interface Crash extends CrashReport {
  /** The name of the asset that threw. */
  script: string
}

type Reporter = Pick<Visit, 'tenant' | 'preview' | 'address'>

export interface CrashLog {
  /** Does nothing for a script that the visitor is not served, for a repeat, and past the bounds. */
  addCrash(reporter: Reporter, crash: Crash): Promise<void>
}

const MINUTE = 60_000
const HOUR = 60 * MINUTE
/** The most reports in an hour. This keeps made-up reports from pushing a tenant's other lines out of its log. */
const MOST_OF_TENANT = 120
const MOST_OF_SOURCE = 20

function findPlugin({ tenant, preview }: Reporter, script: string): { point: string; plugin: LivePlugin } | undefined {
  const live = [...tenant.points].map(
    ([point, { plugins, rollout }]) => [point, [...plugins, ...(rollout?.plugins ?? [])]] as const,
  )
  for (const [point, plugins] of [...(preview?.points ?? []), ...live]) {
    const plugin = plugins.find(({ manifest }) => manifest.browser?.asset === script)
    if (plugin) return { point, plugin }
  }
  return undefined
}

export function createCrashLog(
  { records, now }: Pick<Parts, 'records' | 'now'>,
  add: (line: NewLine) => void,
): CrashLog['addCrash'] {
  const counts = new LRUCache<string, { count: number; until: number }>({ max: 20_000 })

  function isWithin(most: number, ms: number, ...key: unknown[]): boolean {
    const name = JSON.stringify(key)
    const known = counts.get(name)
    const period = known && known.until > now() ? known : { count: 0, until: now() + ms }
    counts.set(name, period)
    return ++period.count <= most
  }

  return async (reporter, { script, message, frames }) => {
    const found = findPlugin(reporter, script)
    if (!found) return
    const { tenant, address } = reporter
    const { versionId, name, version, side } = found.plugin
    const isAdmitted =
      isWithin(1, MINUTE, versionId, sha256(JSON.stringify([message, frames[0]]))) &&
      isWithin(MOST_OF_SOURCE, HOUR, versionId, sourceOf(address)) &&
      isWithin(MOST_OF_TENANT, HOUR, tenant.id)
    if (!isAdmitted) return

    const { browserMap } = await records.loadProgram(tenant.id, versionId)
    const place = browserMap ? placeInScript(new TraceMap(browserMap), frames) : {}
    // Anyone can make up frames, and must not learn from them how a shared plugin's source is laid out.
    if (found.plugin.shared) place.source = undefined
    const text = `In a visitor's browser: ${message.replace(/[\p{Cc}\p{Cs}]+/gu, ' ')}${describePlace(place)}`
    add({
      ...{ tenantId: tenant.id, versionId, plugin: name, version, point: found.point, side, at: now() },
      level: 'error',
      code: 'plugin-threw',
      message: loggable(text, found.plugin, tenant.limits),
      line: place.line,
      column: place.column,
    })
  }
}
