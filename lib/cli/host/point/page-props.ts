/**
 * Next hands a client page or a cached page its props in a special way, which a page inside `extensible` does not get.
 * Passing `searchParams` to such a page makes it dynamic, so it is given only the props that it reads.
 */
import type { Node, TSTypeAnnotation } from 'oxc-parser'
import { keyName } from '../../../compiler/syntax/nodes.js'
import { outerNames } from '../../../compiler/syntax/scope.js'
import type { Source } from '../source.js'

const PAGE_PROPS = ['params', 'searchParams']

/** The function that the file exports by default, as far as it can be followed. */
export function pageComponent(page: Source): Node | undefined {
  const exported = page.defaultExport()
  return exported && page.resolve(exported)
}

/** Of a parameter `props`, the fields that are read as `props.name`. Undefined unless that is its only use. */
function fieldsRead(page: Source, body: Node, props: string): string[] | undefined {
  const uses = outerNames(body).references.filter(({ name }) => name === props)
  const fields = uses.map(({ end }) => /^\.(\w+)/.exec(page.module.source.slice(end))?.[1])
  return !fields.length || fields.includes(undefined) ? undefined : PAGE_PROPS.filter((name) => fields.includes(name))
}

/** Gives the props that the page reads, or undefined if that cannot be told from its source. */
export function propsRead(page: Source): string[] | undefined {
  const component = pageComponent(page)
  if (!component || !('params' in component) || !Array.isArray(component.params)) return undefined
  const [props] = component.params
  if (!props) return []
  if (props.type === 'Identifier' && 'body' in component && component.body) {
    return fieldsRead(page, component.body as Node, props.name)
  }
  if (props.type !== 'ObjectPattern') return undefined
  const names = props.properties.map((each) =>
    each.type === 'Property' ? keyName(each.key, each.computed) : undefined,
  )
  return names.includes(undefined) ? undefined : PAGE_PROPS.filter((name) => names.includes(name))
}

/** Whether the page's type asks for no props but those that it reads. `PageProps`, for one, asks for both. */
function needsOnly(page: Source, props: string[]): boolean {
  const [first] = (pageComponent(page) as { params?: Node[] } | undefined)?.params ?? []
  const annotation = first && 'typeAnnotation' in first ? (first.typeAnnotation as TSTypeAnnotation | null) : null
  const type = annotation?.typeAnnotation
  return !type || (type.type === 'TSTypeLiteral' && type.members.length === props.length)
}

/** A component that renders `name` with only `props`, which must not include `searchParams`, and what it imports. */
export function narrowed(page: Source, name: string, props: string[]): { code: string; imports: string[] } {
  const isExact = needsOnly(page, props)
  if (isExact && !props.length) return { code: `() => <${name} />`, imports: [] }
  if (!/\.tsx?$/.test(page.file)) return { code: `({ params }) => <${name} params={params} />`, imports: [] }
  const type = `ComponentProps<typeof ${name}>`
  const given = isExact ? 'params={params}' : `{...(${props.length ? '{ params }' : '{}'} as ${type})}`
  return {
    code: `(${props.length ? `{ params }: ${type}` : ''}) => <${name} ${given} />`,
    imports: ["import type { ComponentProps } from 'react'"],
  }
}
