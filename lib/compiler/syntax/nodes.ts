import { type Node, type Program, visitorKeys } from 'oxc-parser'

/** Calls `visit` with each child of a node, and the key that it is under. */
export function eachChild(node: Node, visit: (child: Node, key: string) => unknown): void {
  for (const key of visitorKeys[node.type] ?? []) {
    const value = node[key as keyof Node] as unknown as Node | (Node | null)[] | null | undefined
    if (!value) continue
    if (!Array.isArray(value)) visit(value, key)
    else for (const child of value) if (child) visit(child, key)
  }
}

export function childrenOf(node: Node): Node[] {
  const children: Node[] = []
  eachChild(node, (child) => children.push(child))
  return children
}

/** Visits parents before their children, and no children of a node for which `visit` returns false. */
export function walk(root: Node, visit: (node: Node) => unknown): void {
  const enter = (node: Node): unknown => visit(node) === false || eachChild(node, enter)
  enter(root)
}

/** An expression without its `as`, `satisfies` and `!`. */
export function unwrap(node: Node): Node {
  switch (node.type) {
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSTypeAssertion':
      return unwrap(node.expression)
    default:
      return node
  }
}

/** The text of a string, or of a template without substitutions. */
export function stringValue(node: Node | null | undefined): string | undefined {
  if (node?.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined
  if (node?.type !== 'TemplateLiteral' || node.expressions.length) return undefined
  return node.quasis[0]?.value.cooked ?? undefined
}

/** The name in `object.name`, `{ name: value }` or `import { name }`, however it is spelled. */
export function keyName(key: Node, computed = false): string | undefined {
  if (key.type === 'Literal') return String(key.value)
  if (key.type === 'Identifier' || key.type === 'JSXIdentifier') return computed ? undefined : key.name
  return stringValue(key)
}

export function isFunction(node: Node): boolean {
  return /^(ArrowFunctionExpression|FunctionExpression|FunctionDeclaration)$/.test(node.type)
}

/** The top-level statements, with `export` taken off declarations. */
export function statementsOf(program: Program): Node[] {
  return program.body.map((node) => (node.type === 'ExportNamedDeclaration' && node.declaration) || node)
}

/** `a.b.c` as `['a', 'b', 'c']`, with undefined for a computed name. Empty unless it starts at a variable. */
export function pathOf(written: Node | undefined): (string | undefined)[] {
  const node = written && unwrap(written)
  if (node?.type === 'Identifier') return [node.name]
  if (node?.type !== 'MemberExpression') return []
  const path = pathOf(node.object)
  if (path.length) path.push(keyName(node.property, node.computed))
  return path
}
