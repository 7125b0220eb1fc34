import { existsSync, readFileSync } from 'node:fs'
import { posix } from 'node:path'
import { findAppDir } from '../../app-routes/project.js'
import { findUpwards } from '../files.js'

/** Where the application in the working folder keeps things. All paths are relative, with forward slashes. */
export interface Layout {
  appDir: string
  /** `.` or `src`: the folder of `app`, and so of the proxy. */
  sourceDir: string
  extension: 'ts' | 'js'
}

export const MOUNTS = ['standin/[[...path]]', 'api/standin/[...path]']
export const METHODS = ['DELETE', 'GET', 'PATCH', 'POST', 'PUT']

export function readLayout(): Layout {
  const appDir = findAppDir(process.cwd())
  return { appDir, sourceDir: posix.dirname(appDir), extension: existsSync('tsconfig.json') ? 'ts' : 'js' }
}

/** The file of this name, whichever language it is in. */
export function findSource(folder: string, name: string): string | undefined {
  const files = ['js', 'mjs', 'ts', 'mts', 'jsx', 'tsx'].map((extension) => posix.join(folder, `${name}.${extension}`))
  return files.find((file) => existsSync(file))
}

/** How `from` imports `to`: upwards by the alias `@/`, where the application has it. */
export function importPath(from: string, to: string): string {
  const target = to.replace(/\.\w+$/, '')
  const relative = posix.relative(posix.dirname(from), target)
  if (!relative.startsWith('../')) return `./${relative}`
  const config = ['tsconfig.json', 'jsconfig.json'].find((file) => existsSync(file))
  const root = config && /^(?!\s*\/\/).*"@\/\*"\s*:\s*\[\s*"\.\/(src\/)?\*"/m.exec(readFileSync(config, 'utf8'))
  const prefix = root ? (root[1] ?? '') : undefined
  return prefix !== undefined && target.startsWith(prefix) ? `@/${target.slice(prefix.length)}` : relative
}

/** Whether the `.gitignore` of the application, or that of its repository, names the data folder. */
export function isDataIgnored(): boolean {
  const names = (folder: string, pattern: RegExp): boolean =>
    existsSync(`${folder}/.gitignore`) && pattern.test(readFileSync(`${folder}/.gitignore`, 'utf8'))
  const repository = findUpwards(process.cwd(), '.git')
  const anywhere = /^(\*\*\/)?\.data\/?\s*$/m
  return names('.', /^(\/|\*\*\/)?\.data(\/\*{0,2})?\s*$/m) || (repository !== undefined && names(repository, anywhere))
}
