import type { Node } from 'oxc-parser'
import type { Field } from '../syntax/definition.js'
import type { Module } from '../syntax/module.js'
import { keyName, unwrap, walk } from '../syntax/nodes.js'

export function componentFields({ definition }: Module): (Field & { point: string })[] {
  // As in the object itself, a later field replaces an earlier one.
  const from = definition.findLastIndex(({ path }) => path.join() === 'points')
  const fields = definition.slice(from).flatMap((field) => {
    const [first, point, last] = field.path
    return first === 'points' && point && last === 'component' ? { ...field, point: point.toLowerCase() } : []
  })
  return [...new Map(fields.map((field) => [field.point, field])).values()]
}

/** The props that each entry's component reads. An entry is left out when its source does not show them all. */
export function propsRead(module: Module): Record<string, string[]> {
  const entries = componentFields(module).map(({ point, value }) => [point, namesRead(value)])
  return Object.fromEntries(entries.filter(([, names]) => names))
}

function namesRead(component: Node): string[] | undefined {
  if (!('params' in component && 'body' in component)) return undefined
  const [first] = component.params as Node[]
  if (!first) return []
  const parameter = first.type === 'AssignmentPattern' ? first.left : first
  if (parameter.type !== 'Identifier') return patternNames(parameter)

  const names: (string | undefined)[] = []
  const isProps = (node: Node | null): boolean => {
    const inner = node && unwrap(node)
    return inner?.type === 'Identifier' && inner.name === parameter.name
  }
  walk(component.body as Node, (node) => {
    if (node.type === 'MemberExpression' && isProps(node.object)) names.push(keyName(node.property, node.computed))
    else if (node.type === 'VariableDeclarator' && isProps(node.init))
      names.push(...(patternNames(node.id) ?? [undefined]))
    else if (isProps(node)) names.push(undefined)
    else return true
    return false
  })
  return allKnown(names)
}

function patternNames(pattern: Node): string[] | undefined {
  if (pattern.type !== 'ObjectPattern') return undefined
  return allKnown(
    pattern.properties.map((each) => (each.type === 'Property' ? keyName(each.key, each.computed) : undefined)),
  )
}

function allKnown(names: (string | undefined)[]): string[] | undefined {
  return names.every((name) => name !== undefined) ? [...new Set(names)] : undefined
}
