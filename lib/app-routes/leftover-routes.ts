/** Version 0.1 rendered overrides in generated routes. A host may still have them, and they are no longer used. */
import { readdirSync, readFileSync, rmdirSync, rmSync } from 'node:fs'
import { dirname, join, posix } from 'node:path'
import { filesIn, findAppDir } from './project.js'

const HEADER = '// Written by `standin sync`.'

export const isInLeftoverRoute = (file: string): boolean => file.split('/').includes('~override')

/** The generated files, relative to the project. */
export function findLeftoverRoutes(projectDir: string): string[] {
  const appDir = findAppDir(projectDir)
  return filesIn(join(projectDir, appDir))
    .filter(isInLeftoverRoute)
    .map((name) => posix.join(appDir, name))
    .filter((file) => readFileSync(join(projectDir, file), 'utf8').includes(HEADER))
}

/** Removes them, with the folders that this leaves empty, and returns the files. */
export function removeLeftoverRoutes(projectDir: string): string[] {
  const files = findLeftoverRoutes(projectDir)
  for (const file of files) {
    const path = join(projectDir, file)
    rmSync(path)
    for (let folder = dirname(path); readdirSync(folder).length === 0; folder = dirname(folder)) rmdirSync(folder)
  }
  return files
}
