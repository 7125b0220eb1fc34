/** The files beside `app` through which Next reaches Standin: the proxy, and the instrumentation. */
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import { findAppDir } from '../../app-routes/project.js'
import type { NextVersion } from './next-version.js'

export const DEFAULT_PAGE_EXTENSIONS = ['tsx', 'ts', 'jsx', 'js']
export const INSTRUMENTATION_ENTRY = 'standin/next/instrumentation'

export interface Conventions {
  projectDir: string
  next: NextVersion
  /** Next's `pageExtensions`, which also decide which of these files it sees. */
  pageExtensions: string[]
}

const folderOf = (projectDir: string): string => posix.dirname(findAppDir(projectDir))

/** The file of this name that Next sees, relative to the project. */
export function findConventionFile({ projectDir, pageExtensions }: Conventions, name: string): string | undefined {
  const folder = folderOf(projectDir)
  const files = pageExtensions.map((extension) => posix.join(folder, `${name}.${extension}`))
  return files.find((file) => existsSync(join(projectDir, file)))
}

/** Says why Next would not run the proxy that the host has, and so nothing that guards its pages there. */
export function ignoredProxyFault(conventions: Conventions): string | undefined {
  const { proxyName, version } = conventions.next
  const [proxy, middleware] = ['proxy', 'middleware'].map((name) => findConventionFile(conventions, name))
  if (!proxy) return undefined
  if (proxyName === 'proxy') return middleware && `Next refuses to have both ${proxy} and ${middleware}. Keep one.`
  // On Next 15 the name means nothing, so a module of that name may be the middleware's helper.
  if (middleware && !readFileSync(join(conventions.projectDir, proxy), 'utf8').includes('standin/next/proxy')) {
    return undefined
  }
  const fix = middleware
    ? `Move what it does into ${middleware}`
    : `Rename it to ${proxy.replace('proxy', 'middleware')}`
  return `Next ${version} ignores ${proxy}, so nothing in it runs. ${fix}, and run "npx standin init".`
}

/** Whether Standin would start. The import may stand in a file that `instrumentation` loads, as `instrumentation.node`. */
export function startsStandin(conventions: Conventions): boolean {
  if (conventions.next.injectsInstrumentation) return true
  if (!findConventionFile(conventions, 'instrumentation')) return false
  const folder = join(conventions.projectDir, folderOf(conventions.projectDir))
  return readdirSync(folder)
    .filter((name) => /^instrumentation(?!-client).*\.[cm]?[jt]sx?$/.test(name))
    .some((name) => readFileSync(join(folder, name), 'utf8').includes(INSTRUMENTATION_ENTRY))
}

export function notStartedFault({ next }: Conventions): string {
  return `On Next ${next.version} Standin starts from your instrumentation file, which must call "register" from ${INSTRUMENTATION_ENTRY}. Run "npx standin init", which sees to that.`
}
