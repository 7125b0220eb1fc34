import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import type { Site } from '../../api/schemas/tenants.js'
import { shown } from '../files.js'
import type { Report } from '../terminal.js'
import { type Connection, connect, type OnlineOptions } from './connection.js'
import { findProject, SAVED_FOLDER } from './project.js'
import { addTsconfig, saveSite } from './save-site.js'

function isInstalled(name: string, project: string): boolean {
  try {
    return Boolean(createRequire(join(project, 'package.json')).resolve(`${name}/package.json`))
  } catch {
    return false
  }
}

/** What still keeps an editor from seeing the types. */
function editorNotes(project: string): string[] {
  const missing = ['standin', '@types/react'].filter((name) => !isInstalled(name, project))
  const isIncluded = readFileSync(join(project, 'tsconfig.json'), 'utf8').includes(SAVED_FOLDER)
  return [
    ...(missing.length ? [`For types in your editor, install ${missing.join(' and ')} in this project.`] : []),
    ...(isIncluded ? [] : [`For this site's types, add "${SAVED_FOLDER}/*.d.ts" to "include" in tsconfig.json.`]),
  ]
}

/** Makes the working folder a project, or refreshes the project that it is in. */
export async function setUpProject(connection: Connection, site: Site): Promise<{ files: string[]; notes: string[] }> {
  const project = findProject(process.cwd()) ?? process.cwd()
  const files = [...(await saveSite(connection, site, project)), ...addTsconfig(project)]
  return { files: files.map((file) => shown(join(project, file))), notes: editorNotes(project) }
}

export async function run(options: OnlineOptions): Promise<Report> {
  const connection = connect(options)
  const { api, tenant } = connection
  const { files, notes } = await setUpProject(connection, await api('GET /tenants/{tenant}/site', { tenant }))
  return { json: { tenant, files, notes }, lines: [...files.map((file) => `Wrote ${file}`), ...notes] }
}
