import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { StandinError } from '../common/errors.js'

/** The folder `app` or `src/app`, relative to the project. */
export function findAppDir(projectDir: string): string {
  const found = ['app', 'src/app'].find((folder) => existsSync(join(projectDir, folder)))
  if (found) return found
  throw new StandinError('config-invalid', `${projectDir} has no app or src/app folder. Standin needs the App Router.`)
}

/** `standin.config`, relative to the project, or undefined when there is none. */
export function findConfigFile(projectDir: string): string | undefined {
  return ['', 'src/']
    .flatMap((folder) => ['ts', 'tsx', 'js', 'mjs'].map((extension) => `${folder}standin.config.${extension}`))
    .find((file) => existsSync(join(projectDir, file)))
}

/** Every file below `folder`, relative to it, with forward slashes. */
export function filesIn(folder: string): string[] {
  if (!existsSync(folder)) return []
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? filesIn(join(folder, entry.name)).map((file) => `${entry.name}/${file}`) : entry.name,
  )
}
