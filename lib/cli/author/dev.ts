import { dirname } from 'node:path'
import { EXIT, exitCodeOf, failureReport } from '../failure.js'
import { interruption, pause } from '../interrupt.js'
import { print, type Report } from '../terminal.js'
import { connect, type OnlineOptions } from './connection.js'
import { DraftSession } from './draft.js'
import { followLogs } from './follow.js'
import { entryPath } from './plugin-file.js'
import { findProject } from './project.js'
import { watchPlugin } from './watch.js'

const RETRY_MS = 2000

export async function run(path: string, options: OnlineOptions & { path?: string }): Promise<undefined> {
  const entry = entryPath(path)
  const connection = connect(options, findProject(dirname(entry)))
  const { api, tenant } = connection
  const { tail } = await api('GET /tenants/{tenant}/logs', { tenant, query: { limit: 1 } })
  const draft = new DraftSession(connection, options.path)
  const failed = new AbortController()
  const signal = AbortSignal.any([interruption(), failed.signal])
  const show = (event: string, report: Report): void => print({ ...report, json: { event, ...report.json } }, options)

  const stopWatching = await watchPlugin(entry, async (read) => {
    for (let attempt = 0; !signal.aborted; attempt++) {
      try {
        return show('saved', await draft.save(read()))
      } catch (error) {
        const exitCode = exitCodeOf(error)
        // No edit of the file would help with these.
        if (exitCode === EXIT.denied || exitCode === EXIT.internal) return failed.abort(error)
        const report = failureReport(error)
        if (exitCode !== EXIT.unavailable) await draft.showRefusal(report.faults ?? [])
        if (attempt === 0 || exitCode !== EXIT.unavailable) show('refused', report)
        if (exitCode !== EXIT.unavailable) return
        await pause(RETRY_MS, signal)
      }
    }
  })
  try {
    for await (const entry of followLogs(connection, { side: 'preview', version: 0, after: tail }, signal)) {
      const report = draft.describe(entry)
      if (report) show('log', report)
    }
    failed.signal.throwIfAborted()
  } finally {
    failed.abort()
    await stopWatching()
    await draft.discard()
  }
}
