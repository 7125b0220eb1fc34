import { dirname } from 'node:path'
import { ASSETS_PATH } from '../../api/paths.js'
import type { Upload } from '../../inspect/types.js'
import { withInspector } from '../inspector.js'
import type { Report } from '../terminal.js'
import { locateAll, warningLines, withPlaces } from './diagnostics.js'
import { manifestLines } from './manifest.js'
import { entryPath, type FileOptions, parseLibrary, readPluginFile } from './plugin-file.js'
import { openProject } from './project.js'

export async function run(path: string, options: FileOptions): Promise<Report> {
  const entry = entryPath(path)
  const { site, libraries } = openProject(dirname(entry))
  const file = await readPluginFile(entry, options)
  const { filename, bytes } = file
  const { tenant, limits } = site
  const assetBase = `${ASSETS_PATH}/${tenant.id}/`
  const upload: Upload = { tenantId: tenant.id, filename, bytes, site, limits, libraries, assetBase }

  if (options.library) {
    const pin = parseLibrary(options.library)
    const inspected = await withInspector((inspector) => withPlaces(file, inspector.library(upload, pin)))
    return { json: { ...pin, libraries: inspected.libraries }, lines: [`${path} passes, as the library ${pin.name}.`] }
  }
  const inspected = await withInspector((inspector) => withPlaces(file, inspector.plugin(upload)))
  const { manifest } = inspected
  const warnings = locateAll(file, inspected.warnings)
  return {
    json: { name: manifest.name, manifest, warnings, bytes: bytes.length, trial: inspected.trial },
    lines: [`${path} passes, as the plugin ${manifest.name}.`, ...manifestLines(inspected, file)],
    faults: warningLines(warnings),
  }
}
