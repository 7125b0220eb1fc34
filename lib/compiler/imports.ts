import type { ImportDeclaration, Node } from 'oxc-parser'
import type { Diagnostic } from '../common/errors.js'
import { didYouMean } from '../common/suggest.js'
import * as pluginModule from '../plugin/index.js'
import { GUEST_MODULES } from '../protocol/call.js'
import { cssImports } from './css/imports.js'
import { quote } from './diagnostics.js'
import { insteadOfModule } from './next-modules.js'
import { pluginExport } from './syntax/imported.js'
import { diagnosticAt, type Module } from './syntax/module.js'
import { stringValue, unwrap, walk } from './syntax/nodes.js'

export interface Import {
  specifier: string
  /** Where the specifier is written. */
  start: number
  /** A `require(…)` or `import(…)`. */
  call?: Node
}

const PACK = 'Bundle it into the file with "standin pack".'

export function isGuestModule(specifier: string): boolean {
  return (GUEST_MODULES as readonly string[]).includes(specifier)
}

/** The guest modules and libraries that a file imports, and a fault for everything else that it tries to. */
export function readImports(module: Module): { imports: Import[]; faults: Diagnostic[] } {
  const imports: Import[] = []
  const faults = [...unknownExports(module), ...importsInCss(module)]
  const requires = new Set<Node>(module.declared.has('require') ? [] : module.references.filter(isRequire))
  const declarations: ImportDeclaration[] = []
  const mentioned = new Set<string>()

  function add(written: Node, call?: Node): void {
    const specifier = stringValue(written)
    const fault = specifier === undefined ? 'imports a name that is computed. Write the name out.' : whyNot(specifier)
    if (fault) faults.push(diagnosticAt(module, written, fault))
    else if (specifier) imports.push({ specifier, start: written.start, call })
  }

  walk(module.program, (node) => {
    if (node.type === 'ImportDeclaration') declarations.push(node)
    if (node.type === 'ImportDeclaration' || ('importKind' in node && node.importKind === 'type')) return false
    if (node.type === 'Identifier') mentioned.add(node.name)
    else if (node.type === 'ImportExpression') add(node.source, node)
    else if (node.type === 'CallExpression' && requires.has(unwrap(node.callee))) add(node.arguments[0] ?? node, node)
    else if (node.type === 'TSExternalModuleReference') add(node.expression)
    else if (node.type === 'ExportAllDeclaration' || node.type === 'ExportNamedDeclaration') {
      if (node.source && node.exportKind !== 'type') add(node.source)
    }
    return true
  })

  // As in TypeScript, a name that is used as a type and never as a value needs no `type` before it.
  const values = new Set(module.references.map(({ name }) => name))
  for (const { importKind, specifiers, source } of declarations) {
    const types = specifiers.filter(
      (each) => ('importKind' in each && each.importKind === 'type') || mentioned.has(each.local.name),
    )
    const onlyTypes = types.length > 0 && !specifiers.some(({ local }) => values.has(local.name))
    if (importKind !== 'type' && !onlyTypes) add(source)
  }
  return { imports, faults }
}

function isRequire({ name }: { name: string }): boolean {
  return name === 'require'
}

function whyNot(specifier: string): string | undefined {
  if (isGuestModule(specifier) || specifier.startsWith('lib:')) return undefined
  const imports = `imports ${quote(specifier)}`
  if (specifier.startsWith('node:'))
    return `${imports}, but a plugin runs in a sandbox, without Node. Remove the import.`
  if (/^([./\\~]|@\/|[a-z]:[/\\])/i.test(specifier)) return `${imports}, but a plugin is one file. ${PACK}`
  if (/^[a-z][a-z0-9+.-]*:/i.test(specifier)) return `${imports}, but a plugin cannot import from a URL. ${PACK}`
  const instead = insteadOfModule(specifier)
  return `${imports}, which plugins are not given.${instead ? ` ${instead}` : didYouMean(specifier, GUEST_MODULES) || ` ${PACK}`}`
}

function unknownExports(module: Module): Diagnostic[] {
  const known = Object.keys(pluginModule)
  return module.references.flatMap((reference) => {
    const name = pluginExport(module.importOf, reference)
    if (name === undefined || name === '*' || known.includes(name)) return []
    const fix = didYouMean(name, known) || ` It exports ${known.join(', ')}.`
    return diagnosticAt(module, reference, `uses ${quote(name)}, which standin/plugin does not export.${fix}`)
  })
}

/**
 * Finds the imports in literal CSS now, so that one refusal lists them with the other imports. CSS that is put together
 * at run time is checked when it is scoped.
 */
function importsInCss(module: Module): Diagnostic[] {
  const css = module.definition.find(({ path }) => path.join() === 'css')?.value
  if (css?.type !== 'Literal' && css?.type !== 'TemplateLiteral') return []
  const start = css.start + 1
  return cssImports(module.source.slice(start, css.end - 1)).map(({ offset, message }) =>
    diagnosticAt(module, { start: start + offset }, message),
  )
}
