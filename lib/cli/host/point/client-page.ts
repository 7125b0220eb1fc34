/** `extensible` runs on the server, so a client page moves aside, behind a small server page. */
import { posix } from 'node:path'
import { keyName } from '../../../compiler/syntax/nodes.js'
import { importPath } from '../layout.js'
import type { Source } from '../source.js'
import type { Declared } from './find.js'

const PAGE_PROPS = ['params', 'searchParams']
const SEGMENT_CONFIG =
  /^export const (dynamic|dynamicParams|revalidate|fetchCache|runtime|preferredRegion|maxDuration)\b/

export function isClientPage({ statements }: Source): boolean {
  return statements.some((node) => 'directive' in node && node.directive === 'use client')
}

export function asideFile({ file }: Source): string {
  return posix.join(posix.dirname(file), `client-${posix.basename(file)}`)
}

/** Undefined when that cannot be told. */
function propsRead(page: Source): string[] | undefined {
  const exported = page.defaultExport()
  const component = exported && page.resolve(exported)
  if (!component || !('params' in component) || !Array.isArray(component.params)) return undefined
  const [props] = component.params
  if (!props) return []
  if (props.type !== 'ObjectPattern') return undefined
  const names = props.properties.map((each) =>
    each.type === 'Property' ? keyName(each.key, each.computed) : undefined,
  )
  return names.includes(undefined) ? undefined : PAGE_PROPS.filter((name) => names.includes(name))
}

/** Sending `searchParams` to a browser makes a page dynamic, so it is passed on only to a page that may read it. */
export function serverPage(page: Source, point: Declared): string {
  const isTyped = /\.tsx?$/.test(page.file)
  const props = propsRead(page)
  const imports = [
    ...(isTyped && props?.join() === 'params' ? ["import type { ComponentProps } from 'react'"] : []),
    "import { extensible } from 'standin/next'",
    `import { ${point.variable} } from '${importPath(page.file, point.file)}'`,
    `import ClientPage from '${importPath(page.file, asideFile(page))}'`,
  ]
  const components: Record<string, string> = {
    '': '() => <ClientPage />',
    params: `({ params }${isTyped ? ': ComponentProps<typeof ClientPage>' : ''}) => <ClientPage params={params} />`,
  }
  const component = (props && !page.file.endsWith('.ts') && components[props.join()]) || 'ClientPage'
  const blocks = [
    imports.map((statement) => page.styled(statement)),
    page.statements.map((node) => page.textOf(node)).filter((text) => SEGMENT_CONFIG.test(text)),
    [page.styled(`export default extensible(${point.variable}, ${component})`)],
  ]
  return blocks
    .filter((lines) => lines.length)
    .map((lines) => lines.map((line) => line + page.newline).join(''))
    .join(page.newline)
}
