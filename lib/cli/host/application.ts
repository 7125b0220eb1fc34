/** What `init` and `doctor` need to know of the application in the working folder, without running its code. */
import { existsSync, readFileSync } from 'node:fs'
import type { Node } from 'oxc-parser'
import { type AppRoute, findAppRoutes, findExtensiblePages } from '../../app-routes/pages.js'
import { isStandinError, StandinError } from '../../common/errors.js'
import { keyName, stringValue } from '../../compiler/syntax/nodes.js'
import { type Conventions, DEFAULT_PAGE_EXTENSIONS } from '../../next/support/convention-files.js'
import { supportedNext } from '../../next/support/next-version.js'
import { refuseDeployment, refusePlatform, unsupportedPlatform } from '../../next/support/platform.js'
import { findSource, type Layout, readLayout } from './layout.js'
import { Source } from './source.js'

export interface Application extends Layout, Conventions {}

/** The commands that build for a platform which runs the proxy apart from the pages. */
const PLATFORM_BUILDS = { OpenNext: /\bopen-?next/, Cloudflare: /\bnext-on-pages\b/ }

/** Every value that `next.config` gives to an option of this name, at any depth. */
export function nextOption(name: string): Node[] {
  const file = findSource('.', 'next.config')
  if (!file) return []
  try {
    const source = new Source(file)
    return source
      .findAll((node) => node.type === 'Property' && keyName(node.key) === name)
      .flatMap((node) => (node.type === 'Property' ? source.resolve(node.value) : []))
  } catch (error) {
    // The check of next.config itself reports a file that cannot be parsed.
    if (isStandinError(error)) return []
    throw error
  }
}

/** A list that is computed, such as `[...defaults, 'mdx']`, is taken to hold the defaults. */
function readPageExtensions(): string[] {
  const [list] = nextOption('pageExtensions')
  const written = list?.type === 'ArrayExpression' ? list.elements.map(stringValue) : [undefined]
  const known = written.filter((extension) => extension !== undefined)
  return known.length === written.length ? known : [...new Set([...known, ...DEFAULT_PAGE_EXTENSIONS])]
}

/** An MDX page counts in any case, since `@next/mdx` is often configured in another file. */
const routeExtensions = (): string[] => [...readPageExtensions(), 'md', 'mdx']

export const appRoutes = (): AppRoute[] => findAppRoutes(process.cwd(), routeExtensions())

export const extensiblePages = (): AppRoute[] => findExtensiblePages(process.cwd(), routeExtensions())

/** Throws for a Next that Standin does not support. */
export function readApplication(): Application {
  const layout = readLayout()
  const projectDir = process.cwd()
  return { ...layout, projectDir, next: supportedNext(projectDir), pageExtensions: readPageExtensions() }
}

/** Throws if the application is built here and now for a platform that Standin cannot run on, or always is. */
export function requireSupportedPlatform(): void {
  refusePlatform(process.env)
  const [output, adapterPath] = ['output', 'adapterPath'].map((name) => nextOption(name))
  refuseDeployment({
    output: output?.map(stringValue).find((value) => value === 'export'),
    adapterPath: adapterPath?.length ? (stringValue(adapterPath[0]) ?? 'that next.config names') : undefined,
  })
  const build = existsSync('package.json') ? /"build"\s*:\s*"(.*)"/.exec(readFileSync('package.json', 'utf8'))?.[1] : ''
  for (const [platform, command] of Object.entries(PLATFORM_BUILDS)) {
    if (command.test(build ?? '')) throw unsupportedPlatform(platform)
  }
}

/** The extension for a new proxy, instrumentation file or route handler: one that Next sees, in the host's language. */
export function conventionExtension({ extension, pageExtensions }: Application): string {
  const preferred = [extension, `${extension}x`, 'js', 'jsx', 'ts', 'tsx']
  const found = preferred.flatMap((last) => pageExtensions.filter((each) => each.split('.').at(-1) === last))[0]
  if (found) return found
  throw new StandinError('config-invalid', 'pageExtensions in next.config allows no code. Add "ts" or "js" to it.')
}
