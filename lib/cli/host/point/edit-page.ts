import type { ExportDefaultDeclaration, ExportNamedDeclaration } from 'oxc-parser'
import { keyName } from '../../../compiler/syntax/nodes.js'
import { usageError } from '../../failure.js'
import { importPath } from '../layout.js'
import type { Source } from '../source.js'
import type { Declared } from './find.js'

/** Takes `export default` off a function or a class, and gives its name. */
function releaseDeclaration(page: Source, { start, declaration }: ExportDefaultDeclaration): string {
  page.edits.remove(start, declaration.start)
  if ('id' in declaration && declaration.id) return declaration.id.name
  const name = page.freeName('Page')
  const keyword = /^(async\s+)?(function|class)\s*/.exec(page.textOf(declaration))?.[0] ?? ''
  const gap = keyword.startsWith('class') ? ' ' : ''
  page.edits.update(declaration.start, declaration.start + keyword.length, `${keyword.trimEnd()} ${name}${gap}`)
  return name
}

/** Takes `default` out of `export { … }`, and gives the name under which the file then has the page. */
function releaseSpecifier(page: Source, node: ExportNamedDeclaration, imports: string[]): string {
  const { specifiers, source } = node
  const others = specifiers.filter(({ exported }) => keyName(exported) !== 'default')
  const local = keyName(specifiers.find((each) => !others.includes(each))?.local ?? node) ?? ''
  const [first, last] = [specifiers[0] ?? node, specifiers.at(-1) ?? node]
  if (others.length) page.edits.update(first.start, last.end, others.map((each) => page.textOf(each)).join(', '))
  else page.edits.remove(node.start, node.end)
  if (!source) return local
  const name = page.freeName('Page')
  imports.push(`import ${local === 'default' ? name : `{ ${local} as ${name} }`} from '${source.value}'`)
  return name
}

export function noDefaultExport({ file }: Source): Error {
  return usageError(`${file} has no default export that can be wrapped. Give it one, like "export default Page".`)
}

/** The text of a server page whose default export is `extensible(point, …)`. */
export function extensiblePage(page: Source, point: Declared): string {
  const imports: string[] = []
  function importAs(wanted: string, from: string): string {
    const name = page.freeName(wanted)
    imports.push(`import { ${name === wanted ? name : `${wanted} as ${name}`} } from '${from}'`)
    return name
  }
  const call = `${importAs('extensible', 'standin/next')}(${importAs(point.variable, importPath(page.file, point.file))}, `

  const [node, ...more] = page.statements.filter(
    (each) =>
      each.type === 'ExportDefaultDeclaration' ||
      (each.type === 'ExportNamedDeclaration' &&
        each.specifiers.some(({ exported }) => keyName(exported) === 'default')),
  )
  let name: string | undefined
  if (node?.type === 'ExportNamedDeclaration') name = releaseSpecifier(page, node, imports)
  else if (node?.type !== 'ExportDefaultDeclaration' || more.length) throw noDefaultExport(page)
  else if (node.declaration.type.endsWith('Declaration')) name = releaseDeclaration(page, node)
  else page.edits.appendRight(node.declaration.start, call).appendLeft(node.declaration.end, ')')

  page.addImports(imports)
  if (!name) return page.edited
  const { newline } = page
  return `${page.edited.trimEnd()}${newline}${newline}${page.styled(`export default ${call}${name})`)}${newline}`
}
