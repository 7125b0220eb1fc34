import { usageError } from '../../failure.js'
import { exportsOf, removeStatement, takeExport, wrapDefaultExport } from '../exports.js'
import { importPath } from '../layout.js'
import type { Source } from '../source.js'
import { isCachedPage, moveCacheDirective } from './cached-page.js'
import type { Declared } from './find.js'
import { narrowed, propsRead } from './page-props.js'

export function noDefaultExport({ file }: Source): Error {
  return usageError(`${file} has no default export that can be wrapped. Give it one, like "export default Page".`)
}

/** A cached page becomes a component of its own, which `extensible` renders. It cannot read `searchParams`. */
function wrapCachedPage(page: Source, call: string, imports: string[]): string {
  const [statement, ...overloads] = exportsOf(page, 'default')
  if (!statement || overloads.length) throw noDefaultExport(page)
  moveCacheDirective(page)
  let name: string
  if (statement.type === 'ExportDefaultDeclaration' && statement.declaration.type === 'Identifier') {
    name = statement.declaration.name
    removeStatement(page, statement)
  } else name = takeExport(page, statement, 'default', 'Page').name

  // JSX takes a name in lower case for a tag.
  const tag = /^[A-Z]/.test(name) ? name : page.freeName('Page')
  const props = propsRead(page) ?? ['params']
  const takesAll = props.includes('searchParams') || page.file.endsWith('.ts')
  const component = takesAll ? { code: tag, imports: [] } : narrowed(page, tag, props)
  page.addImports([...(/import[^'"]*\bComponentProps\b/.test(page.module.source) ? [] : component.imports), ...imports])
  const alias = tag === name ? [] : [`const ${tag} = ${name}`]
  return page.editedWith(...alias, `export default ${call}${component.code})`).replace(/^(\uFEFF?)\s+/, '$1')
}

/** The text of a server page whose default export is `extensible(point, …)`. */
export function extensiblePage(page: Source, point: Declared): string {
  const [importExtensible, extensible] = page.importOf('extensible', 'standin/next')
  const [importPoint, variable] = page.importOf(point.variable, importPath(page.file, point.file))
  const imports = [importExtensible, importPoint]
  const call = `${extensible}(${variable}, `
  if (isCachedPage(page)) return wrapCachedPage(page, call, imports)
  const text = wrapDefaultExport(page, { before: call, after: ')', imports, fallback: 'Page' })
  if (text === undefined) throw noDefaultExport(page)
  return text
}
