/** `extensible` reads the request, so `'use cache'` must stay inside the host's function and never get around it. */
import type { Node } from 'oxc-parser'
import { isFunction, statementsOf } from '../../../compiler/syntax/nodes.js'
import { usageError } from '../../failure.js'
import type { Source } from '../source.js'
import { pageComponent } from './page-props.js'

function cacheDirective(statements: Node[]): Node | undefined {
  return statements.find((node) => 'directive' in node && /^use cache(:|$)/.test(node.directive ?? ''))
}

const bodyOf = (node: Node | undefined): Node | undefined =>
  node && isFunction(node) && 'body' in node ? (node.body as Node) : undefined

function isCached(node: Node | undefined): boolean {
  const body = bodyOf(node)
  return body?.type === 'BlockStatement' && cacheDirective(body.body) !== undefined
}

export function isCachedPage(page: Source): boolean {
  return cacheDirective(page.statements) !== undefined || isCached(pageComponent(page))
}

/** The values that the file exports by name, and declares itself. */
function namedExports(page: Source): Node[] {
  return page.statements.flatMap((node) => {
    if (node.type !== 'ExportNamedDeclaration' || node.source) return []
    const [declared] = node.declaration ? statementsOf({ ...page.module.program, body: [node] }) : []
    if (declared?.type === 'VariableDeclaration') return declared.declarations.flatMap(({ init }) => init ?? [])
    return declared ? [declared] : node.specifiers.map(({ local }) => local)
  })
}

/** At the top of a file the directive caches every exported function, so it moves into each of them. */
export function moveCacheDirective(page: Source): void {
  const directive = cacheDirective(page.statements)
  if (!directive) return
  const component = pageComponent(page)
  if (!component || !bodyOf(component)) {
    const fix = 'Move the directive into the function of the page.'
    throw usageError(`${page.file} starts with 'use cache', and does not declare the function that it exports. ${fix}`)
  }
  const text = page.textOf(directive)
  page.edits.remove(directive.start, directive.end)
  for (const node of new Set([component, ...namedExports(page).map((each) => page.resolve(each))])) {
    const body = bodyOf(node)
    if (!body || isCached(node)) continue
    const { newline } = page
    if (body.type === 'BlockStatement') {
      const indent = /^\r?\n([ \t]+)/.exec(page.module.source.slice(body.start + 1))?.[1]
      page.edits.appendLeft(body.start + 1, indent ? newline + indent + text : ` ${text.replace(/;?$/, ';')}`)
    } else {
      // The body may stand in parentheses, which are no part of its node.
      const arrow = page.module.source.lastIndexOf('=>', body.start) + 2
      const value = page.textOf({ start: arrow, end: node.end }).trim()
      page.edits.update(arrow, node.end, ` {${newline}  ${text}${newline}  return ${value}${newline}}`)
    }
  }
}
