/** What can be told from the application's files, without running any. */
import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { checkOverrideRoutes } from '../../../app-routes/override-routes.js'
import { findAppRoutes } from '../../../app-routes/pages.js'
import { keyName } from '../../../compiler/syntax/nodes.js'
import { hostSettings } from '../../settings.js'
import { findSource, isDataIgnored, type Layout, METHODS, MOUNTS } from '../layout.js'
import { Source } from '../source.js'
import { wrapNextConfig } from '../templates.js'
import { type Finding, problem, RUN_INIT, warning } from './findings.js'

export function* checkSettings(): Generator<Finding> {
  const isDefaultFolder = hostSettings().dataDir === resolve('.data')
  if (isDefaultFolder && !isDataIgnored()) yield warning('.data holds secrets, and .gitignore does not name it.')
}

export function* checkNextConfig(): Generator<Finding> {
  const file = findSource('.', 'next.config')
  if (!file) return yield problem(`There is no next.config. ${RUN_INIT}`)
  const source = new Source(file)
  const sets = (name: string, value: unknown): boolean =>
    source.findAll((node) => {
      const given = node.type === 'Property' && keyName(node.key) === name && source.resolve(node.value)
      return given && given.type === 'Literal' && given.value === value
    }).length > 0

  if (!source.calls('withStandin')) yield problem(wrapNextConfig(file))
  else if (!source.exportsCallOf('withStandin')) {
    yield warning(`${file} does not export withStandin(…) itself. That returns a function, so put it outermost.`)
  }
  if (sets('cacheComponents', true)) yield problem(`${file} sets cacheComponents, which Standin does not support.`)
  if (sets('output', 'export')) yield problem(`${file} sets output: 'export', but Standin needs a server.`)
}

export function checkMounts({ appDir }: Layout): Finding[] {
  const handlers = findAppRoutes(process.cwd()).filter(({ kind }) => kind === 'handler')
  return MOUNTS.flatMap((folder) => {
    const file = handlers.find(({ route }) => route === `/${folder}`)?.file
    if (!file) return problem(`There is no route handler in ${appDir}/${folder}. ${RUN_INIT}`)
    const text = readFileSync(file, 'utf8')
    if (!text.includes('standin/next/server')) return problem(`${file} does not use "handle" from standin/next/server.`)
    const missing = METHODS.filter((method) => !new RegExp(`\\b${method}\\b`).test(text))
    return missing.length ? problem(`${file} does not export "handle" as ${missing.join(', ')}.`) : []
  })
}

export function checkRoutes(): Finding[] {
  return checkOverrideRoutes(process.cwd()).map(({ file, fault }) =>
    problem(`${file} is ${fault}. Run "standin sync".`),
  )
}
