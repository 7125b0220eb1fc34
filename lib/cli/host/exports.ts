/** Finds an export of one of the host's modules, and takes it away so that a wrapper can be exported in its place. */
import type { ExportDefaultDeclaration, ExportNamedDeclaration, Node } from 'oxc-parser'
import { keyName } from '../../compiler/syntax/nodes.js'
import { outerNames } from '../../compiler/syntax/scope.js'
import type { Source } from './source.js'

export type ExportStatement = ExportDefaultDeclaration | ExportNamedDeclaration

function namesExportedBy(node: Node): string[] {
  if (node.type === 'ExportDefaultDeclaration') return ['default']
  if (node.type !== 'ExportNamedDeclaration' || node.exportKind === 'type') return []
  if (node.declaration) return [...outerNames(node.declaration).declared]
  return node.specifiers.flatMap(({ exported }) => keyName(exported) ?? [])
}

/** The statements that export `name`. TypeScript's overloads make several. */
export function exportsOf(source: Source, name: string): ExportStatement[] {
  return source.statements.filter((node): node is ExportStatement => {
    const declared = node.type === 'ExportNamedDeclaration' ? node.declaration : undefined
    return declared?.type === 'TSDeclareFunction' ? declared.id?.name === name : namesExportedBy(node).includes(name)
  })
}

export function isCommonJs(source: Source): boolean {
  const hasExport = source.statements.some(({ type }) => type.startsWith('Export'))
  return !hasExport && source.module.references.some(({ name }) => name === 'module' || name === 'exports')
}

function takeDefault(source: Source, { start, declaration }: ExportDefaultDeclaration, fallback: string): string {
  if ('id' in declaration && declaration.id && declaration.type.endsWith('Declaration')) {
    source.edits.remove(start, declaration.start)
    return source.textOf(declaration.id)
  }
  const name = source.freeName(fallback)
  if (!declaration.type.endsWith('Declaration')) {
    const keywords = /^export\s+default\s*/.exec(source.module.source.slice(start))?.[0] ?? ''
    source.edits.update(start, start + keywords.length, `const ${name} = `)
    return name
  }
  const keyword = /^(async\s+)?(function|class)\s*/.exec(source.textOf(declaration))?.[0] ?? ''
  const gap = keyword.startsWith('class') ? ' ' : ''
  source.edits.update(start, declaration.start + keyword.length, `${keyword.trimEnd()} ${name}${gap}`)
  return name
}

/** Removes a statement together with the end of its line. */
export function removeStatement(source: Source, { start, end }: Node): void {
  source.edits.remove(start, end + (/^\r?\n/.exec(source.module.source.slice(end))?.[0].length ?? 0))
}

interface Taken {
  /** The name under which the file now has the value. */
  name: string
  /** What the file must import for that, after a re-export. */
  imports: string[]
}

function takeSpecifier(source: Source, node: ExportNamedDeclaration, exported: string, fallback: string): Taken {
  const { specifiers } = node
  const others = specifiers.filter((each) => keyName(each.exported) !== exported)
  const local = keyName(specifiers.find((each) => !others.includes(each))?.local ?? node) ?? ''
  const [first, last] = [specifiers[0] ?? node, specifiers.at(-1) ?? node]
  if (others.length) source.edits.update(first.start, last.end, others.map((each) => source.textOf(each)).join(', '))
  else source.edits.remove(node.start, node.end)
  if (!node.source) return { name: local, imports: [] }
  const name = source.freeName(fallback)
  const statement =
    local === 'default'
      ? `import ${name} from '${node.source.value}'`
      : source.importOf(local, node.source.value, name)[0]
  return { name, imports: [statement] }
}

/** Makes the export `exported` of a statement local. A value that has no name in the file is called `fallback`. */
export function takeExport(source: Source, node: ExportStatement, exported: string, fallback: string): Taken {
  if (node.type === 'ExportDefaultDeclaration') return { name: takeDefault(source, node, fallback), imports: [] }
  if (!node.declaration) return takeSpecifier(source, node, exported, fallback)
  source.edits.remove(node.start, node.declaration.start)
  const others = namesExportedBy(node).filter((name) => name !== exported)
  if (others.length)
    source.edits.appendLeft(node.end, source.newline + source.styled(`export { ${others.join(', ')} }`))
  return { name: exported, imports: [] }
}

/**
 * The text of a module whose default export has been put between `before` and `after`, with `imports` added. Undefined
 * unless it has exactly one default export.
 */
export function wrapDefaultExport(
  source: Source,
  wrap: { before: string; after: string; imports: string[]; fallback: string },
): string | undefined {
  const [node, ...more] = exportsOf(source, 'default')
  if (!node || more.length) return undefined
  if (node.type === 'ExportDefaultDeclaration' && !node.declaration.type.endsWith('Declaration')) {
    source.edits.appendRight(node.declaration.start, wrap.before).appendLeft(node.declaration.end, wrap.after)
    source.addImports(wrap.imports)
    return source.edited
  }
  const { name, imports } = takeExport(source, node, 'default', wrap.fallback)
  source.addImports([...wrap.imports, ...imports])
  return source.editedWith(`export default ${wrap.before}${name}${wrap.after}`)
}
