import { posix } from 'node:path'
import { createMatcher } from '../../../app-routes/match.js'
import type { AppRoute } from '../../../app-routes/pages.js'
import { filesIn } from '../../../app-routes/project.js'
import { didYouMean } from '../../../common/suggest.js'
import { statementsOf, stringValue } from '../../../compiler/syntax/nodes.js'
import { usageError } from '../../failure.js'
import { appRoutes } from '../application.js'
import { Source } from '../source.js'

/** A point, and where it is exported. */
export interface Declared {
  file: string
  variable: string
  id: string
  route?: string
}

/** By its route, with or without groups and slashes, or by its file. */
export function findPage(typed: string): AppRoute {
  const segments = typed.split('/').filter((segment) => segment && !/^\(.*\)$/.test(segment))
  const route = `/${segments.join('/')}`
  const all = appRoutes().filter(({ kind }) => kind !== 'parallel')
  const found = all.find((each) => each.route === route) ?? all.find(({ file }) => file === posix.normalize(typed))
  if (found?.kind === 'handler') throw usageError(`${found.file} is a route handler. Only a page can have a point.`)
  if (found && !/\.[jt]sx?$/.test(found.file)) {
    throw usageError(`${found.file} is not code. Rename it, and render it from a page.tsx beside it.`)
  }
  if (found) return found
  const routes = all.flatMap((each) => (each.kind === 'page' ? each.route : []))
  const served = createMatcher(routes)(route)
  const hint = served ? ` That path is served by "${served}".` : didYouMean(route, routes)
  throw usageError(`The App Router has no page with the route "${route}".${hint}`)
}

export function declaredIn(source: Source): Declared[] {
  const variables = statementsOf(source.module.program).flatMap((node) =>
    node.type === 'VariableDeclaration' ? node.declarations : [],
  )
  return variables.flatMap(({ id: name, init }) => {
    const point = init?.type === 'CallExpression' ? init.arguments[0] : undefined
    const [id, route] = ['id', 'route'].map((field) => stringValue(source.field(point, field)))
    return id && name.type === 'Identifier' ? { file: source.file, variable: name.name, id, route } : []
  })
}

export function sourcesIn(folder: string): Source[] {
  return filesIn(folder).flatMap((file) => (/\.[jt]sx?$/.test(file) ? new Source(posix.join(folder, file)) : []))
}
