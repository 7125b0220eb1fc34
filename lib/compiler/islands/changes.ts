/**
 * Finds the top-level statements that stay on the server although they change something public, which then differs in
 * the browser. It follows a statement into the callbacks that it passes and the top-level functions that it calls.
 */
import type { CallExpression, Node } from 'oxc-parser'
import { eachChild, isFunction, keyName, pathOf, unwrap, walk } from '../syntax/nodes.js'
import { assignedStatics, initializerOfPath, isLazyModule } from './initializers.js'
import type { Part } from './parts.js'
import { conditionsOf, type Reached, usesOf } from './reach.js'

/** A variable, and the properties that lead from it to what is changed. Undefined stands for any property. */
type Path = (string | undefined)[]

export interface DroppedChange {
  part: Part
  name: string
  /** Public code may read what is changed, and not only the variable that holds it. */
  isNeeded: boolean
}

const MUTATOR = /^(push|unshift|pop|shift|splice|sort|reverse|fill|set|add|delete|clear)$/
const READER = /^(forEach|map|filter|some|every|find|reduce|then|catch|finally|log|debug|info|warn|error)$/
const OBJECT_CHANGE = /^(Object|Reflect)\.(assign|definePropert|setPrototypeOf|set$)/
const SUBSCRIBER = /^(subscribe|on|addListener|addEventListener)$/
const DOM_GLOBAL = /^(window|document)$/
/** Minifiers write `typeof window < 'u'`. */
const IS_DEFINED = /^(!==? undefined|===? object|< u)$/
const GLOBAL_OBJECTS = ['globalThis', 'window', 'self']
const DEEPEST_CALL = 3

export function droppedChanges(parts: Part[], reached: Reached): DroppedChange[] {
  const uses = new Set([...reached.keys()].flatMap(usesOf))
  const declarations = new Map(parts.flatMap((part) => [...part.declared].map((name) => [name, part] as const)))
  const isPublic = (name = ''): boolean => reached.has(declarations.get(name) as Part)
  const isReadGlobal = (name = ''): boolean => GLOBAL_OBJECTS.some((object) => uses.has(`${object}.${name}`))

  function isRead([variable = '', ...properties]: Path): boolean {
    const computed = properties.indexOf(undefined)
    const change = initializerOfPath([variable, ...(computed < 0 ? properties : properties.slice(0, computed))])
    if (change && conditionsOf(change).some((condition) => condition.every((use) => uses.has(use)))) return true
    // Code that is passed a whole object or array may read any of its entries.
    return (
      uses.has(`${variable}*`) &&
      /^(Object|Array)Expression$/.test(declaredValue(declarations.get(variable))?.type ?? '')
    )
  }

  return parts.flatMap((part) => {
    if (part.kind !== 'statement' || reached.has(part)) return []
    const changes = changedPaths(part, declarations).filter((path) => path.at(-1) !== 'displayName')
    const global = changes.find((path) => path.length === 2 && isReadGlobal(path[1]))
    if (global) return { part, name: `globalThis.${global[1]}`, isNeeded: true }
    const visible = changes.filter(([variable]) => isPublic(variable))
    const needed = visible.find(isRead)
    const [name] = needed ?? visible[0] ?? []
    return name ? { part, name, isNeeded: needed !== undefined } : []
  })
}

/**
 * Whether leaving the statement out cannot make an island start differently from its render on the server: either the
 * server skips the statement too, or it only adds a listener. Packages detect features and lock scrolling in these ways.
 */
export function leavesFirstRenderAlone({ node }: Part): boolean {
  if (node.type === 'IfStatement') return !node.alternate && testsForBrowser(node.test)
  const expression = unwrap(node)
  if (expression.type === 'LogicalExpression') return testsForBrowser(expression)
  if (expression.type !== 'CallExpression' || expression.callee.type !== 'MemberExpression') return false
  const { object, property, computed } = expression.callee
  return unwrap(object).type !== 'CallExpression' && SUBSCRIBER.test(keyName(property, computed) ?? '')
}

/** Whether a condition starts with `typeof window !== 'undefined'` or the like, which is false on the server. */
function testsForBrowser(condition: Node): boolean {
  const test = unwrap(condition)
  if (test.type === 'LogicalExpression') return test.operator === '&&' && testsForBrowser(test.left)
  if (test.type !== 'BinaryExpression') return false
  const { left, operator, right } = test
  if (left.type !== 'UnaryExpression' || left.operator !== 'typeof' || right.type !== 'Literal') return false
  return DOM_GLOBAL.test(pathOf(left.argument).join('.')) && IS_DEFINED.test(`${operator} ${right.value}`)
}

function declaredValue(part: Part | undefined): Node | undefined {
  if (part?.node.type !== 'VariableDeclarator') return part?.node
  return part.node.init ? unwrap(part.node.init) : undefined
}

function changedPaths(statement: Part, declarations: Map<string, Part>): Path[] {
  const changes: Path[] = []
  const followed = new Set<Node>()

  /** `given` has the paths that the parameters of a followed function stand for. */
  function search(root: Node, { references }: Part, given: Map<string, Path>, depth: number): void {
    const outer = new Set<Node>(references)

    function resolve(node: Node | undefined): Path {
      let start = node && unwrap(node)
      while (start?.type === 'MemberExpression') start = unwrap(start.object)
      if (start?.type !== 'Identifier') return []
      const path = pathOf(node)
      const alias = given.get(start.name)
      return outer.has(start) ? path : alias ? [...alias, ...path.slice(1)] : []
    }

    function follow(call: CallExpression, name: string, isDiscarded: boolean): void {
      const declaration = declarations.get(name)
      const value = declaredValue(declaration)
      if (!declaration || !value) return
      const bodies: Node[] = isFunction(value) ? [value] : []
      if (isLazyModule(value)) walk(value, (node) => !(isFunction(node) && bodies.push(node)))
      // A function that cannot be looked into is called only for its effect, which is taken to be on its own state.
      const isOpaque = declaration.kind === 'import' || value.type === 'CallExpression'
      if (isOpaque && isDiscarded && depth === 0) changes.push([name])
      for (const body of depth < DEEPEST_CALL ? bodies : []) {
        if (followed.has(body) || !('params' in body && 'body' in body)) continue
        followed.add(body)
        const parameters = (body.params as Node[]).flatMap((parameter, index) => {
          const path = resolve(call.arguments[index])
          return parameter.type === 'Identifier' && path.length ? [[parameter.name, path] as const] : []
        })
        search(body.body as Node, declaration, new Map(parameters), depth + 1)
      }
    }

    function visitCall(call: CallExpression, isDiscarded: boolean): void {
      const callee = unwrap(call.callee)
      for (const each of [callee, ...call.arguments]) {
        if (isFunction(each) && 'body' in each) visit(each.body as Node, isDiscarded && each !== callee)
      }
      if (callee.type === 'Identifier' && outer.has(callee)) follow(call, callee.name, isDiscarded)
      if (callee.type !== 'MemberExpression') return
      if (OBJECT_CHANGE.test(pathOf(callee).join('.'))) {
        const target = resolve(call.arguments[0])
        const added = assignedStatics(call)?.properties.slice(pathOf(call.arguments[0]).length - 1) ?? []
        for (const name of added.length ? added : [undefined]) changes.push([...target, name])
        return
      }
      const method = keyName(callee.property, callee.computed) ?? ''
      if (READER.test(method) || !(isDiscarded || MUTATOR.test(method))) return
      // In `words.use(…).init(…)`, it is `words` that changes.
      let receiver = unwrap(callee.object)
      while (receiver.type === 'CallExpression' && receiver.callee.type === 'MemberExpression') {
        receiver = unwrap(receiver.callee.object)
      }
      changes.push(resolve(receiver))
    }

    function visit(node: Node, isDiscarded: boolean): void {
      if (isFunction(node) || node.type === 'ClassBody') return
      if (node.type === 'AssignmentExpression') changes.push(resolve(node.left))
      else if (node.type === 'UpdateExpression') changes.push(resolve(node.argument))
      else if (node.type === 'UnaryExpression' && node.operator === 'delete') changes.push(resolve(node.argument))
      else if (node.type === 'CallExpression') visitCall(node, isDiscarded)
      const passesOn = /^(Sequence|Logical|Conditional|Await|Chain|Unary)Expression$/.test(node.type)
      eachChild(node, (child, key) =>
        visit(
          child,
          node.type === 'ExpressionStatement' || (isDiscarded && passesOn && key !== 'test' && key !== 'left'),
        ),
      )
    }

    visit(root, depth === 0)
  }

  search(statement.node, statement, new Map(), 0)
  return changes.filter(([variable]) => variable !== undefined)
}
