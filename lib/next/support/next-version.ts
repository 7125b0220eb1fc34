import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import semver from 'semver'
import { StandinError } from '../../common/errors.js'

/** What differs between the versions of Next that Standin supports. */
export interface NextVersion {
  version: string
  /** Next 15 knows only `middleware`. Next 16 prefers `proxy`, and still runs the other. */
  proxyName: 'proxy' | 'middleware'
  /** Whether `withStandin` can start Standin by itself. Otherwise the host's `instrumentation` file must. */
  injectsInstrumentation: boolean
  /**
   * Under `cacheComponents`, the router of Next 16.2 and 16.3 expects every prefetch to come from a prerender. Given one
   * that was rendered for the request, it takes the missing head as final, and the page then has no title or metadata.
   */
  misreadsFreshPrefetches: boolean
}

const SUPPORTED = '>=15.5.0 <15.6.0-0 || >=16.0.0 <17.0.0-0'

const readJson = (file: string) => JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, ''))

function installedVersion(from: string): string | undefined {
  try {
    return readJson(createRequire(from).resolve('next/package.json')).version
  } catch {
    return undefined
  }
}

/** The lowest version that `package.json` allows. A tag such as `latest` says nothing. */
function declaredVersion(manifest: string): string | undefined {
  if (!existsSync(manifest)) return undefined
  const { dependencies, devDependencies } = readJson(manifest)
  const range = semver.validRange(dependencies?.next ?? devDependencies?.next ?? '*')
  return range && range !== '*' ? semver.minVersion(range)?.version : undefined
}

/** The application's Next. Throws if Standin does not support it. */
export function supportedNext(projectDir: string): NextVersion {
  const manifest = join(projectDir, 'package.json')
  const version = installedVersion(manifest) ?? declaredVersion(manifest) ?? installedVersion(import.meta.url)
  if (!version) {
    throw new StandinError('config-invalid', `Next is not installed in ${projectDir}. Install its packages first.`)
  }
  if (!semver.satisfies(version, SUPPORTED, { includePrerelease: true })) {
    throw new StandinError(
      'config-invalid',
      `This application has Next ${version}, and Standin works with Next 15.5 and 16.x. Install one of those first.`,
    )
  }
  return {
    version,
    proxyName: semver.major(version) < 16 ? 'middleware' : 'proxy',
    injectsInstrumentation: semver.gte(version, '16.5.0'),
    misreadsFreshPrefetches: semver.satisfies(version, '16.2 || 16.3', { includePrerelease: true }),
  }
}
