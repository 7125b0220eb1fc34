import type {
  ComponentDescription,
  PointDescription,
  ServiceDescription,
  SiteDescription,
} from '../../points/description.js'
import { ASSET_EXTENSIONS } from '../pack/assets.js'
import { SAVED_FOLDER } from './project.js'
import { type Member, objectType, TypeWriter } from './schema-type.js'

const HEADER = '// Written by `standin types`. Do not edit it.'

export const TSCONFIG = {
  compilerOptions: {
    target: 'ES2023',
    lib: ['ES2023', 'DOM', 'DOM.Iterable'],
    module: 'ESNext',
    moduleResolution: 'Bundler',
    jsx: 'react-jsx',
    strict: true,
    resolveJsonModule: true,
    skipLibCheck: true,
    noEmit: true,
  },
  include: ['**/*', `${SAVED_FOLDER}/*.d.ts`],
  exclude: ['node_modules', 'dist'],
}

/** What a plugin can import besides code: shared libraries, and the files that `pack` embeds. */
export const MODULE_DECLARATIONS = `${HEADER}
declare module 'lib:*'
declare module '*.module.css' { const classes: Record<string, string>; export default classes }
declare module '*.css' {}
${ASSET_EXTENSIONS.map((extension) => `declare module '*${extension}' { const url: string; export default url }`).join('\n')}
`

/** Fills in `Site` of `standin/plugin`. */
export function siteDeclarations({ points, services, components }: SiteDescription): string {
  const writer = new TypeWriter()

  const point = ({ id, kind, description, dataSchema, resultSchema }: PointDescription): Member => ({
    name: id,
    description,
    type: objectType([
      { name: 'kind', type: JSON.stringify(kind) },
      { name: 'data', type: writer.typeOf(dataSchema) },
      ...(resultSchema ? [{ name: 'result', type: writer.typeOf(resultSchema) }] : []),
    ]),
  })

  const method = ({ name, description, inputSchema, outputSchema }: ServiceDescription['methods'][0]): Member => {
    const input = writer.typeOf(inputSchema)
    const type = `(input${input === 'unknown' ? '?' : ''}: ${input}) => Promise<${writer.typeOf(outputSchema)}>`
    return { name, description, type }
  }

  const service = ({ name, description, methods }: ServiceDescription): Member => ({
    name,
    description,
    type: objectType(methods.map(method)),
  })

  const component = ({ name, description, propsSchema, children }: ComponentDescription): Member => {
    const props = writer.typeOf(propsSchema)
    return { name, description, type: children ? `PropsWithChildren<${props}>` : props }
  }

  const site = objectType([
    { name: 'points', type: objectType(points.map(point)) },
    { name: 'services', type: objectType(services.map(service)) },
    { name: 'components', type: objectType(components.map(component)) },
  ])
  return [
    HEADER,
    "import type { PropsWithChildren } from 'react'",
    "import 'standin/plugin'",
    ...writer.aliases.map((alias) => `\n${alias}`),
    `\ndeclare module 'standin/plugin' {\n${`interface Site ${site}`.replace(/^/gm, '  ')}\n}\n`,
  ].join('\n')
}
