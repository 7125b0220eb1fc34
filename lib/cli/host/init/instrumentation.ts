import { posix } from 'node:path'
import { findConventionFile, INSTRUMENTATION_ENTRY, startsStandin } from '../../../next/support/convention-files.js'
import { type Application, conventionExtension } from '../application.js'
import { exportsOf, isCommonJs, takeExport } from '../exports.js'
import { findSource } from '../layout.js'
import { Source } from '../source.js'
import { INSTRUMENTATION } from '../templates.js'
import { type Step, unsure } from './plan.js'

const ADVICE = `Import "register" from ${INSTRUMENTATION_ENTRY} there, and await it at the end of your own "register".`

/** The host's `register` may return early, so a new function calls it and then Standin's. Tracing is thus set up first. */
function compose(source: Source): string {
  const [own, ...overloads] = exportsOf(source, 'register')
  const mayHideOne = isCommonJs(source) || source.statements.some(({ type }) => type === 'ExportAllDeclaration')
  if (overloads.length || exportsOf(source, 'default').length || (!own && mayHideOne)) {
    throw unsure(source.file, 'does not plainly export "register"', ADVICE)
  }
  if (!own) return source.editedWith(INSTRUMENTATION.trim())

  const host = takeExport(source, own, 'register', 'registerHost')
  const [statement, standin] = source.importOf('register', INSTRUMENTATION_ENTRY, 'registerStandin')
  const both = source.freeName('registerAll')
  source.addImports([statement, ...host.imports])
  return source.editedWith(
    `async function ${both}() {\n  await ${host.name}()\n  await ${standin}()\n}`,
    `export { ${both} as register }`,
  )
}

/** Nothing is needed where Next lets `withStandin` add to the instrumentation by itself. */
export function planInstrumentation(app: Application): Step[] {
  if (app.next.injectsInstrumentation) return []
  const file = findConventionFile(app, 'instrumentation')
  if (file) return [startsStandin(app) ? { file } : { file, text: compose(new Source(file)) }]
  const misplaced = ['.', 'src']
    .map((folder) => findSource(folder, 'instrumentation'))
    .find((each) => each !== undefined)
  const wanted = posix.join(app.sourceDir, `instrumentation.${conventionExtension(app)}`)
  if (misplaced) throw unsure(misplaced, 'is not where Next looks for it', `Rename it to ${wanted}.`)
  return [{ file: wanted, text: INSTRUMENTATION }]
}
