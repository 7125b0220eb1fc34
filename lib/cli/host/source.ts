import { isUtf8 } from 'node:buffer'
import { readFileSync } from 'node:fs'
import MagicString from 'magic-string'
import type { Node } from 'oxc-parser'
import { StandinError } from '../../common/errors.js'
import { type Module, readModule } from '../../compiler/syntax/module.js'
import { keyName, statementsOf, unwrap, walk } from '../../compiler/syntax/nodes.js'

/** One of the host's files, to ask about and to edit in its own style. */
export class Source {
  readonly file: string
  readonly module: Module
  readonly edits: MagicString
  readonly #bom: string

  constructor(file: string) {
    const bytes = readFileSync(file)
    if (!isUtf8(bytes)) throw new StandinError('file-encoding', `${file} is not UTF-8. Save it as UTF-8.`)
    const text = bytes.toString()
    this.#bom = text.startsWith('\uFEFF') ? '\uFEFF' : ''
    this.file = file
    this.module = readModule(file.replace(/\.mts$/, '.ts'), text.slice(this.#bom.length))
    this.edits = new MagicString(this.module.source)
  }

  get statements(): Node[] {
    return this.module.program.body
  }

  get newline(): string {
    return this.module.source.includes('\r\n') ? '\r\n' : '\n'
  }

  get edited(): string {
    return this.#bom + this.edits.toString()
  }

  textOf({ start, end }: Pick<Node, 'start' | 'end'>): string {
    return this.module.source.slice(start, end)
  }

  /** A statement that is written with single quotes and no semicolon, as this file would write it. */
  styled(statement: string): string {
    const [firstString] = this.findAll((node) => node.type === 'Literal' && typeof node.value === 'string')
    const quoted = firstString && this.textOf(firstString).startsWith('"') ? statement.replaceAll("'", '"') : statement
    return this.statements.some((node) => this.textOf(node).endsWith(';')) ? `${quoted};` : quoted
  }

  /** The edited text, followed by more code in this file's style. A line that ends in a brace takes no semicolon. */
  editedWith(...blocks: string[]): string {
    const { newline } = this
    const style = (line: string): string => (/^\s*(\/\/.*|.*\{|\})$/.test(line) ? line : this.styled(line))
    const added = blocks.map((block) => block.split('\n').map(style).join(newline))
    return [this.edited.trimEnd(), ...added].join(newline + newline) + newline
  }

  /** Adds the statements after the imports and directives that the file begins with. */
  addImports(statements: string[]): void {
    const { newline } = this
    const text = statements.map((statement) => this.styled(statement)).join(newline)
    const firstOther = this.statements.findIndex(
      (node) => node.type !== 'ImportDeclaration' && !('directive' in node && node.directive),
    )
    const last = this.statements.slice(0, firstOther < 0 ? undefined : firstOther).at(-1)
    if (last) {
      const comment = /^[ \t]*\/\/.*/.exec(this.module.source.slice(last.end))?.[0] ?? ''
      this.edits.appendLeft(last.end + comment.length, newline + text)
      return
    }
    const pragma = /^(\/\/ @ts-(no)?check.*\r?\n)?/.exec(this.module.source)?.[0] ?? ''
    this.edits.appendLeft(pragma.length, text + newline + newline)
  }

  /** `wanted`, or a name like it that the file does not use. */
  freeName(wanted: string): string {
    const { declared, references } = this.module
    const isTaken = (name: string): boolean => declared.has(name) || references.some((each) => each.name === name)
    let name = wanted
    for (let number = 2; isTaken(name); number++) name = wanted + number
    return name
  }

  /** The statement that imports `wanted`, and the name under which this file can then use it. */
  importOf(wanted: string, from: string, as = wanted): [statement: string, name: string] {
    const name = this.freeName(as)
    return [`import { ${name === wanted ? name : `${wanted} as ${name}`} } from '${from}'`, name]
  }

  /** What an expression stands for, followed through top-level variables. */
  resolve(node: Node, hops = 10): Node {
    const value = unwrap(node)
    const bound = value.type === 'Identifier' && hops > 0 && this.variable(value.name)
    return bound ? this.resolve(bound, hops - 1) : value
  }

  /** The value of a top-level variable, or the declaration of a function. */
  variable(name: string): Node | undefined {
    for (const node of statementsOf(this.module.program)) {
      if (node.type === 'FunctionDeclaration' && node.id?.name === name) return node
      if (node.type !== 'VariableDeclaration') continue
      const found = node.declarations.find(({ id }) => id.type === 'Identifier' && id.name === name)
      if (found?.init) return found.init
    }
    return undefined
  }

  /** The value of a field, when `node` stands for an object that is written out in this file. */
  field(node: Node | undefined, name: string): Node | undefined {
    const object = node && this.resolve(node)
    if (object?.type !== 'ObjectExpression') return undefined
    const properties = object.properties.filter((each) => each.type === 'Property')
    return properties.findLast(({ key, computed }) => keyName(key, computed) === name)?.value
  }

  /** What follows `export default`, or the last `module.exports =`. */
  defaultExport(): Node | undefined {
    for (const node of this.statements.toReversed()) {
      if (node.type === 'ExportDefaultDeclaration') return node.declaration
      const assignment = node.type === 'ExpressionStatement' ? node.expression : undefined
      if (assignment?.type !== 'AssignmentExpression') continue
      if (this.textOf(assignment.left) === 'module.exports') return assignment.right
    }
    return undefined
  }

  findAll(matches: (node: Node) => boolean): Node[] {
    const found: Node[] = []
    walk(this.module.program, (node) => void (matches(node) && found.push(node)))
    return found
  }

  /** Whether a node calls `name`, as it is imported or required. */
  #isCallOf(node: Node, name: string): boolean {
    if (node.type !== 'CallExpression') return false
    const callee = node.callee.type === 'MemberExpression' ? node.callee.property : node.callee
    return (this.module.importOf(node.callee)?.name ?? keyName(callee)) === name
  }

  calls(name: string): boolean {
    return this.findAll((node) => this.#isCallOf(node, name)).length > 0
  }

  exportsCallOf(name: string): boolean {
    const exported = this.defaultExport()
    return exported !== undefined && this.#isCallOf(this.resolve(exported), name)
  }

  /** Whether the file uses an import of this name. */
  uses(name: string): boolean {
    return this.module.references.some((reference) => this.module.importOf(reference)?.name === name)
  }
}
