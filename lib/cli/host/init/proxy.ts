import { posix } from 'node:path'
import { StandinError } from '../../../common/errors.js'
import { findConventionFile, ignoredProxyFault } from '../../../next/support/convention-files.js'
import { type Application, conventionExtension } from '../application.js'
import { exportsOf, isCommonJs, removeStatement, takeExport } from '../exports.js'
import { findSource } from '../layout.js'
import { Source } from '../source.js'
import { isMiddleware, proxySource } from '../templates.js'
import { type Step, unsure } from './plan.js'
import { moveToNode, widenMatcher } from './proxy-config.js'

const NOW_ON_NODE = 'now runs on the Node runtime, which Standin needs.'

/** The name of the export that Next runs. A default export counts only where there is none of this name. */
export const handlerName = (file: string): string => (isMiddleware(file) ? 'middleware' : 'proxy')

function noHandler({ file }: Source): StandinError {
  const name = handlerName(file)
  return unsure(file, 'does not plainly export one function', `Export it once, as "export function ${name}".`)
}

/** Next reads a `config` only from a module, so the one assignment to `exports` becomes a variable. */
function takeCommonJsHandler(source: Source): string {
  const [use, ...more] = source.module.references.filter(({ name }) => name === 'module' || name === 'exports')
  const statement = source.statements.find(({ start }) => start === use?.start)
  const assignment = statement?.type === 'ExpressionStatement' ? statement.expression : undefined
  if (assignment?.type !== 'AssignmentExpression' || more.length) throw noHandler(source)

  const wanted = handlerName(source.file)
  const target = source.textOf(assignment.left).replace(/^module\./, '')
  const value = source.resolve(assignment.right)
  const isObject = target === 'exports' && value.type === 'ObjectExpression'
  const isPlain = isObject
    ? value.properties.length === 1 && source.field(value, wanted)
    : ['exports', 'exports.default', `exports.${wanted}`].includes(target)
  if (!isPlain) throw noHandler(source)
  const name = source.freeName(isObject ? 'host' : 'hostProxy')
  source.edits.update(assignment.left.start, assignment.left.end, `const ${name}`)
  return isObject ? `${name}.${wanted}` : name
}

function takeHandler(source: Source): { name: string; imports: string[] } {
  if (isCommonJs(source)) return { name: takeCommonJsHandler(source), imports: [] }
  const wanted = handlerName(source.file)
  const [named, defaults] = [exportsOf(source, wanted), exportsOf(source, 'default')]
  const [statement, ...overloads] = named.length ? named : defaults
  const mayHideOne = !named.length && source.statements.some(({ type }) => type === 'ExportAllDeclaration')
  if (!statement || overloads.length || mayHideOne) throw noHandler(source)

  const [unused] = named.length ? defaults : []
  if (unused) {
    if (unused.type !== 'ExportDefaultDeclaration' || unused.declaration.type !== 'Identifier') throw noHandler(source)
    removeStatement(source, unused)
  }
  if (statement.type === 'ExportDefaultDeclaration' && statement.declaration.type === 'Identifier') {
    removeStatement(source, statement)
    return { name: statement.declaration.name, imports: [] }
  }
  return takeExport(source, statement, named.length ? wanted : 'default', 'hostProxy')
}

/** The host's function keeps its code and its paths, and Standin's proxy is exported around it. */
function compose(source: Source): Step {
  const { file } = source
  const host = takeHandler(source)
  const hasMatcher = widenMatcher(source)
  const onNode = moveToNode(source)
  const [statement, createProxy] = source.importOf('createProxy', 'standin/next/proxy')
  source.addImports([statement, ...host.imports])
  const options = `{ ${hasMatcher ? 'matcher: config.matcher, ' : ''}skipStandinRoutes: true }`
  return {
    file,
    text: source.editedWith(...(onNode ?? []), `export default ${createProxy}(${host.name}, ${options})`),
    notes: [
      `Your function in ${file} runs on the same paths as before. It is not run for the new /standin and /api/standin.`,
      ...(onNode ? [`${file} ${NOW_ON_NODE}`] : []),
    ],
  }
}

/** A file that uses Standin already may only lack the runtime, as when `proxy` has been renamed to `middleware`. */
function complete(source: Source): Step {
  const onNode = isMiddleware(source.file) ? moveToNode(source) : undefined
  if (!onNode) return { file: source.file }
  return { file: source.file, text: source.editedWith(...onNode), notes: [`${source.file} ${NOW_ON_NODE}`] }
}

/** The proxy that Next runs, if there is one. */
export function findProxy(app: Application): string | undefined {
  return findConventionFile(app, app.next.proxyName) ?? findConventionFile(app, 'middleware')
}

/** A proxy that Next does not see, because of its folder or its extension. */
export function findUnseenProxy({ next }: Application): string | undefined {
  return ['.', 'src'].flatMap((folder) =>
    [next.proxyName, 'middleware'].flatMap((name) => findSource(folder, name) ?? []),
  )[0]
}

export function planProxy(app: Application): Step {
  const fault = ignoredProxyFault(app)
  if (fault) throw new StandinError('config-invalid', fault)
  const file = findProxy(app)
  if (file) {
    const source = new Source(file)
    return source.module.source.includes('standin/next/proxy') ? complete(source) : compose(source)
  }
  const wanted = posix.join(app.sourceDir, `${app.next.proxyName}.${conventionExtension(app)}`)
  const unseen = findUnseenProxy(app)
  if (unseen) throw unsure(unseen, 'is not where Next looks for it', `Rename it to ${wanted}, or remove it.`)
  return { file: wanted, text: proxySource(wanted) }
}
