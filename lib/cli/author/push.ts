import { dirname } from 'node:path'
import { isStandinError, StandinError } from '../../common/errors.js'
import { usageError } from '../failure.js'
import type { Report } from '../terminal.js'
import { type ActivateOptions, activateVersion } from './activate.js'
import { type Connection, connect } from './connection.js'
import { locateAll, warningLines, withPlaces } from './diagnostics.js'
import { manifestLines } from './manifest.js'
import { entryPath, type FileOptions, type PluginFile, parseLibrary, readPluginFile } from './plugin-file.js'
import { findProject, projectTarget } from './project.js'
import { saveSite } from './save-site.js'

type Options = ActivateOptions & FileOptions & { activate?: boolean }

async function pushLibrary(connection: Connection, file: PluginFile, spec: string, folder: string): Promise<Report> {
  const { api, url, tenant } = connection
  const query = { filename: file.filename, ...parseLibrary(spec) }
  const body = new Blob([file.bytes])
  const library = await withPlaces(file, api('POST /tenants/{tenant}/libraries', { tenant, query, body }))

  // The project's saved site is refreshed, so that `check` knows of the library at once.
  const [project, target] = [findProject(folder), projectTarget(folder)]
  if (project && target?.url === url && target.tenant === tenant) {
    await saveSite(connection, await api('GET /tenants/{tenant}/site', { tenant }), project)
  }
  const label = `lib:${library.name}@${library.version}`
  return { json: library, lines: [library.created ? `Pushed ${label} to ${tenant}.` : `${label} is unchanged.`] }
}

async function pushPlugin(connection: Connection, file: PluginFile, options: Options): Promise<Report> {
  const { api, tenant } = connection
  const input = { tenant, query: { filename: file.filename }, body: new Blob([file.bytes]) }
  const pushed = await withPlaces(file, api('POST /tenants/{tenant}/plugins', input))
  const { name, version, created, manifest } = pushed
  const summary = created ? `Pushed ${name}@${version} to ${tenant}.` : `${name}@${version} is unchanged.`

  const released = options.activate
    ? await activateVersion(connection, pushed, undefined, options).catch((error) => {
        throw isStandinError(error) ? new StandinError(error.code, `${summary}\n${error.message}`) : error
      })
    : undefined
  // An activation that follows `latest` may have taken the version without being asked.
  const plugin = await api('GET /tenants/{tenant}/plugins/{name}', { tenant, name })
  const live = plugin.live.filter((each) => each.version === version).map(({ point }) => point)
  const state = live.length
    ? `It is live at ${live.join(', ')}.`
    : `It is not live. Run "standin activate ${name.includes(' ') ? `'${name}'` : name}${manifest.anyPage ? ' --point <id>' : ''}".`
  const warnings = locateAll(file, pushed.warnings)
  return {
    json: { ...pushed, warnings, live, ...released?.json },
    lines: [summary, ...manifestLines(pushed, file), ...(released?.lines ?? [state])],
    faults: warningLines(warnings),
  }
}

export async function run(path: string, options: Options): Promise<Report> {
  if (!options.activate && (options.grant || options.set || options.point || options.endRollout)) {
    throw usageError('--grant, --set, --point and --end-rollout are about the activation. Add --activate.')
  }
  const entry = entryPath(path)
  const folder = findProject(dirname(entry)) ?? process.cwd()
  const connection = connect(options, folder)
  const file = await readPluginFile(entry, options)
  return options.library
    ? pushLibrary(connection, file, options.library, folder)
    : pushPlugin(connection, file, options)
}
