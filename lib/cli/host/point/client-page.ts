/** `extensible` runs on the server, so a client page moves aside, behind a small server page. */
import { posix } from 'node:path'
import { importPath } from '../layout.js'
import type { Source } from '../source.js'
import type { Declared } from './find.js'
import { narrowed, propsRead } from './page-props.js'

const SEGMENT_CONFIG =
  /^export const (dynamic|dynamicParams|revalidate|fetchCache|runtime|preferredRegion|maxDuration)\b/

export function isClientPage({ statements }: Source): boolean {
  return statements.some((node) => 'directive' in node && node.directive === 'use client')
}

export function asideFile({ file }: Source): string {
  return posix.join(posix.dirname(file), `client-${posix.basename(file)}`)
}

/** The text of the server page that takes the client page's place. */
export function serverPage(page: Source, point: Declared): string {
  const props = propsRead(page)
  const takesAll = !props || props.includes('searchParams') || page.file.endsWith('.ts')
  const component = takesAll ? { code: 'ClientPage', imports: [] } : narrowed(page, 'ClientPage', props)
  const imports = [
    ...component.imports,
    "import { extensible } from 'standin/next'",
    `import { ${point.variable} } from '${importPath(page.file, point.file)}'`,
    `import ClientPage from '${importPath(page.file, asideFile(page))}'`,
  ]
  const blocks = [
    imports.map((statement) => page.styled(statement)),
    page.statements.map((node) => page.textOf(node)).filter((text) => SEGMENT_CONFIG.test(text)),
    [page.styled(`export default extensible(${point.variable}, ${component.code})`)],
  ]
  return blocks
    .filter((lines) => lines.length)
    .map((lines) => lines.map((line) => line + page.newline).join(''))
    .join(page.newline)
}
