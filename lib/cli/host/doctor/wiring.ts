/** What can be told from the application's files, without running any. */
import { existsSync, readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { stringValue } from '../../../compiler/syntax/nodes.js'
import { bytesOf, PROXY_BODY_LIMIT } from '../../../next/support/body-size.js'
import { notStartedFault, startsStandin } from '../../../next/support/convention-files.js'
import { NEEDS_ONE_PROCESS } from '../../../next/support/platform.js'
import { hostSettings } from '../../settings.js'
import { type Application, nextOption, requireSupportedPlatform } from '../application.js'
import { FORCE_DYNAMIC, findMount } from '../init/mounts.js'
import { findSource, isDataIgnored, METHODS, MOUNTS } from '../layout.js'
import { Source } from '../source.js'
import { type Finding, problem, RUN_INIT, warning } from './findings.js'

export function* checkSettings(): Generator<Finding> {
  const isDefaultFolder = hostSettings().dataDir === resolve('.data')
  if (isDefaultFolder && !isDataIgnored()) yield warning('.data holds secrets, and .gitignore does not name it.')
}

/** Files that suggest a platform, but that many projects keep beside a Dockerfile. */
const PLATFORM_FILES = {
  'vercel.json': 'Vercel',
  '.vercel': 'Vercel',
  'netlify.toml': 'Netlify',
  'open-next.config.ts': 'OpenNext',
}

export function* checkPlatform(): Generator<Finding> {
  requireSupportedPlatform()
  for (const [file, platform] of Object.entries(PLATFORM_FILES)) {
    if (existsSync(file))
      yield warning(`${file} is for ${platform}, where a build will be refused. ${NEEDS_ONE_PROCESS}`)
  }
}

export function* checkNextConfig(): Generator<Finding> {
  const file = findSource('.', 'next.config')
  if (!file) return yield problem(`There is no next.config. ${RUN_INIT}`)
  const source = new Source(file)
  if (!source.calls('withStandin')) yield problem(`${file} does not use Standin yet. ${RUN_INIT}`)
  else if (!source.exportsCallOf('withStandin')) {
    yield warning(`${file} does not export withStandin(…) itself. That returns a function, so put it outermost.`)
  }
  const [actionLimit] = nextOption('bodySizeLimit').map(stringValue)
  const hasProxyLimit = ['proxy', 'middleware'].some((name) => nextOption(`${name}ClientMaxBodySize`).length)
  if (actionLimit && bytesOf(actionLimit) > bytesOf(PROXY_BODY_LIMIT) && !hasProxyLimit) {
    const fix = 'Raise experimental.proxyClientMaxBodySize (middlewareClientMaxBodySize on Next 15) to match.'
    yield warning(`Server actions may take ${actionLimit}, but behind a proxy Next cuts a body at 10mb. ${fix}`)
  }
}

export function checkInstrumentation(app: Application): Finding[] {
  return startsStandin(app) ? [] : [problem(notStartedFault(app))]
}

export function checkMounts(app: Application): Finding[] {
  return MOUNTS.flatMap((folder) => {
    const file = findMount(folder)
    if (!file) return problem(`There is no route handler in ${app.appDir}/${folder}. ${RUN_INIT}`)
    const text = readFileSync(file, 'utf8')
    if (!text.includes('standin/next/server')) return problem(`${file} does not use "handle" from standin/next/server.`)
    const cachesComponents = nextOption('cacheComponents').some((node) => node.type !== 'Literal' || node.value)
    if (cachesComponents && FORCE_DYNAMIC.test(text)) {
      return problem(`${file} exports "dynamic", which cacheComponents refuses. ${RUN_INIT}`)
    }
    const missing = METHODS.filter((method) => !new RegExp(`\\b${method}\\b`).test(text))
    return missing.length ? problem(`${file} does not export "handle" as ${missing.join(', ')}.`) : []
  })
}
