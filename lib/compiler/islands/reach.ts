import { type Initializer, initializerOf, propertiesRead } from './initializers.js'
import type { Part } from './parts.js'

/** Each part that was reached, and the part through which it first was. */
export type Reached = Map<Part, Part | undefined>

function addTo<Value>(groups: Map<string, Value[]>, key: string, value: Value): void {
  const group = groups.get(key)
  if (group) group.push(value)
  else groups.set(key, [value])
}

/**
 * The parts that `roots` need: the declarations that they refer to, and the statements that finish those. A statement
 * that sets a property counts only when needed code may read that property, so `config.secret = …` stays behind.
 */
export function reach(parts: Part[], roots: Part[]): Reached {
  const declarations = new Map<string, Part[]>()
  for (const part of parts)
    if (part.kind !== 'statement') for (const name of part.declared) addTo(declarations, name, part)

  const isUnset = (variable: string): boolean =>
    declarations.get(variable)?.every(({ node }) => node.type === 'VariableDeclarator' && !node.init) ?? false
  // A fact is a needed variable, `name`, or something that needed code reads: `.property` or `.name[]`.
  const waiting = new Map<string, [Part, Initializer][]>()
  for (const part of parts) {
    const initializer = part.kind === 'statement' && initializerOf(part.node, isUnset)
    if (!initializer) continue
    const { variable, properties = [] } = initializer
    for (const fact of [variable, `.${variable}[]`, ...properties.map((name) => `.${name}`)]) {
      addTo(waiting, fact, [part, initializer])
    }
  }

  const reached: Reached = new Map(roots.map((root) => [root, undefined]))
  const facts = new Set<string>()
  const isNeeded = ({ variable, properties = [] }: Initializer): boolean =>
    facts.has(variable) && (facts.has(`.${variable}[]`) || properties.every((name) => facts.has(`.${name}`)))

  // A Map's iterator also visits what is added along the way.
  for (const part of reached.keys()) {
    const names = [...part.declared, ...part.references.map(({ name }) => name)]
    for (const fact of [...names, ...propertiesRead(part).map((name) => `.${name}`)]) {
      if (facts.has(fact)) continue
      facts.add(fact)
      const finishing = (waiting.get(fact) ?? []).filter(([, each]) => isNeeded(each)).map(([statement]) => statement)
      for (const next of [...(declarations.get(fact) ?? []), ...finishing])
        if (!reached.has(next)) reached.set(next, part)
    }
  }
  return reached
}
