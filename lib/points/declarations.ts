/** A site's types, for `standin types` and for the console's code editor. */
import type { ComponentDescription, PointDescription, ServiceDescription, SiteDescription } from './description.js'
import { type Member, objectType, TypeWriter } from './schema-type.js'

export const HEADER = '// Written by `standin types`. Do not edit it.'

/** How a plugin is type-checked, as `tsconfig.json` spells it. */
export const COMPILER_OPTIONS = {
  target: 'ES2023',
  lib: ['ES2023', 'DOM', 'DOM.Iterable'],
  module: 'ESNext',
  moduleResolution: 'Bundler',
  jsx: 'react-jsx',
  strict: true,
  resolveJsonModule: true,
  skipLibCheck: true,
  noEmit: true,
}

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
