/**
 * A plugin file that starts with 'use client' holds both sides. Its entries' components go to the browser, with what
 * they refer to and with the file's other statements. The definition stays behind, with all that only it refers to.
 */
import type { Node } from 'oxc-parser'
import type { Diagnostic } from '../../common/errors.js'
import { entryName } from '../../protocol/client.js'
import { refusal, START } from '../diagnostics.js'
import { isGuestModule } from '../imports.js'
import { droppedChanges } from '../islands/changes.js'
import { serverFieldIn } from '../islands/checks.js'
import { initializerOf } from '../islands/initializers.js'
import { importParts, type Part } from '../islands/parts.js'
import { reach, usesOf } from '../islands/reach.js'
import { diagnosticAt, type Module } from '../syntax/module.js'
import { statementsOf, unwrap } from '../syntax/nodes.js'
import { outerNames } from '../syntax/scope.js'
import { componentFields } from './props-read.js'

export interface ClientFile {
  /** A module whose default export has the components by name. Everything in it is on the line that it had. */
  source: string
  names: string[]
  declarations: { name: string; line: number }[]
  warnings: Diagnostic[]
}

const SPLIT =
  "Move the component into a file of its own that starts with 'use client', and pass it what it needs as props."

export function splitClientFile(module: Module): ClientFile {
  const parts = sourceParts(module)
  const components = componentFields(module).map(({ point, value }, index) => {
    const named = parts.find(
      ({ node }) => node === value || ('init' in node && node.init && unwrap(node.init) === value),
    )
    const [variable = `$component${index}`] = named?.declared ?? []
    return { name: entryName(point), variable, part: named ?? inlineComponent(module, value, variable) }
  })
  const refuse = (...faults: Diagnostic[]): Error => refusal('island-invalid', module.filename, faults)
  if (!components.length) {
    const message = `starts with 'use client', but no "component" is written out in its points. ${SPLIT}`
    throw refuse({ ...START, message })
  }

  const roots = components.map(({ part }) => part)
  const shown = reach(parts, roots)
  const definition = parts.filter((part) => part.kind !== 'import' && serverFieldIn(module, part))
  for (const [part, user] of shown) {
    if (!definition.includes(part)) continue
    const use = user?.references.find(({ name }) => part.declared.has(name)) ?? part.node
    const what = serverFieldIn(module, part)
    throw refuse(diagnosticAt(module, use, `lets browser code reach ${what}, which would make it public. ${SPLIT}`))
  }

  const outsideComponents = definition.map((part) => ({
    ...part,
    references: part.references.filter(
      ({ start }) => !roots.some(({ node }) => node.start <= start && start < node.end),
    ),
  }))
  const onServer = [...reach(parts, outsideComponents).keys()].filter((part) => !shown.has(part))
  const secret = new Set([...definition, ...onServer.filter((part) => !isProvided(module, part))])
  const needed = new Set(droppedChanges(parts, shown).flatMap(({ part, isNeeded }) => (isNeeded ? part : [])))
  const serverUses = new Set(onServer.flatMap(usesOf))

  const warnings: Diagnostic[] = []
  for (const part of parts) {
    if (part.kind !== 'statement' || shown.has(part) || definition.includes(part)) continue
    const [property] = initializerOf(part.node, () => undefined)?.properties ?? []
    if (!needed.has(part) && property && serverUses.has(`.${property}`)) continue
    const hidden = [...reach(parts, [part]).keys()].find((each) => each !== part && secret.has(each))
    if (!hidden) roots.push(part)
    else {
      const uses = `uses "${[...hidden.declared][0] ?? 'the definition'}", which belongs to the server's part of the file`
      if (needed.has(part)) {
        throw refuse(
          diagnosticAt(module, part.node, `has a statement that the browser needs, but it ${uses}. ${SPLIT}`),
        )
      }
      warnings.push(
        diagnosticAt(module, part.node, `has a statement that runs only on the server, because it ${uses}.`),
      )
    }
  }

  const published = [...reach(parts, roots).keys()].sort((a, b) => a.node.start - b.node.start)
  const exported = components.map(({ name, variable }) => `${JSON.stringify(name)}: ${variable}`)
  return {
    source: `${inPlace(module, published)}\nexport default { ${exported.join(', ')} }`,
    names: components.map(({ name }) => name),
    declarations: published.flatMap(({ kind, node, declared }) =>
      kind === 'declaration' ? [...declared].map((name) => ({ name, line: module.locate(node.start).line })) : [],
    ),
    warnings,
  }
}

function isProvided({ program }: Module, { kind, node }: Part): boolean {
  const from = program.body.find(({ start, end }) => start <= node.start && node.end <= end)
  return kind === 'import' && from?.type === 'ImportDeclaration' && isGuestModule(from.source.value)
}

function inlineComponent({ source }: Module, node: Node, variable: string): Part {
  const text = source.slice(node.start, node.end)
  // A method's node starts at its parameters.
  const keyword =
    node.type === 'FunctionExpression' && /^[(<]/.test(text) ? `${node.async ? 'async ' : ''}function` : ''
  const { references } = outerNames(node)
  return { kind: 'statement', node, references, declared: new Set(), code: `const ${variable}=${keyword} ${text};` }
}

/** The top level as its author wrote it, types and all. */
function sourceParts({ program, source }: Module): Part[] {
  const text = ({ start, end }: Node): string => source.slice(start, end)
  const part = (kind: Part['kind'], node: Node, code: string, scope = node): Part => ({
    ...outerNames(scope),
    kind,
    node,
    code,
  })

  return statementsOf(program).flatMap((node): Part[] => {
    if ('declare' in node && node.declare) return []
    switch (node.type) {
      case 'ImportDeclaration':
        if (!node.specifiers.length)
          return node.source.value === 'server-only' ? [] : [part('statement', node, `${text(node)};`)]
        return importParts(node, source)
      case 'VariableDeclaration':
        return node.declarations.map((each) =>
          part('declaration', each, `${node.kind} ${text(each)};`, { ...node, declarations: [each] }),
        )
      case 'FunctionDeclaration':
      case 'ClassDeclaration':
      case 'TSEnumDeclaration':
      case 'TSModuleDeclaration':
      case 'TSImportEqualsDeclaration':
      case 'ExportDefaultDeclaration':
        return [part('declaration', node, `${text(node)};`)]
      case 'ExpressionStatement':
        return node.directive ? [] : [part('statement', node.expression, `${text(node)};`)]
      default:
        return /^(TS|Export|Empty)/.test(node.type) ? [] : [part('statement', node, `${text(node)};`)]
    }
  })
}

function inPlace({ locate }: Module, parts: Part[]): string {
  let text = ''
  let line = 1
  for (const { node, code } of parts) {
    const gap = Math.max(0, locate(node.start).line - line)
    text += '\n'.repeat(gap) + code
    line += gap + code.split('\n').length - 1
  }
  return text
}
