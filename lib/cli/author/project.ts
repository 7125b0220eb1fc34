/** An author's project is the folder that holds `.standin`: what is known of one tenant's site, and no secret. */
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { z } from 'zod'
import { Site } from '../../api/schemas/tenants.js'
import { DEFAULT_LIMITS } from '../../common/limits.js'
import type { Libraries } from '../../compiler/types.js'
import { usageError } from '../failure.js'
import { findUpwards, readJsonFile } from '../files.js'

export const SAVED_FOLDER = '.standin'
const SITE_FILE = `${SAVED_FOLDER}/site.json`

const SavedSite = Site.extend({
  url: z.string(),
  // A server of another release may know more limits, or fewer.
  limits: z.record(z.string(), z.int()).transform((limits) => ({ ...DEFAULT_LIMITS, ...limits })),
  libraries: z.array(
    z.object({ name: z.string(), version: z.string(), file: z.string().regex(/^libraries\/[^/\\]+$/) }),
  ),
})
export type SavedSite = z.infer<typeof SavedSite>

export function findProject(folder: string): string | undefined {
  return findUpwards(folder, SITE_FILE)
}

function readSite(project: string): SavedSite {
  return readJsonFile(join(project, SITE_FILE), SavedSite.parse, 'Delete it, and run "standin types".')
}

/** The site that the project in or above `folder` is written for. */
export function projectTarget(folder: string): { url: string; tenant: string } | undefined {
  const project = findProject(folder)
  if (!project) return undefined
  const { url, tenant } = readSite(project)
  return { url, tenant: tenant.slug }
}

export function openProject(folder: string): { site: SavedSite; libraries: Libraries } {
  const project = findProject(folder) ?? findProject(process.cwd())
  if (!project) throw usageError(`There is no ${SITE_FILE} in or above ${folder}. Run "standin types" to fetch it.`)
  const site = readSite(project)
  const named = (name: string): SavedSite['libraries'] => site.libraries.filter((library) => library.name === name)
  return {
    site,
    libraries: {
      versions: async (name) => named(name).map(({ version }) => version),
      async read(pin) {
        const filename = named(pin.name).find(({ version }) => version === pin.version)?.file ?? ''
        return { filename, source: readFileSync(join(project, SAVED_FOLDER, filename), 'utf8') }
      },
    },
  }
}
