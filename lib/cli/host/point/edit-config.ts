import type { ArrayExpression } from 'oxc-parser'
import { StandinError } from '../../../common/errors.js'
import { importPath } from '../layout.js'
import type { Source } from '../source.js'
import type { Declared } from './find.js'

/** Follows the list's own layout: on one line, or one point a line. */
function append(config: Source, list: ArrayExpression, name: string): void {
  const last = list.elements.at(-1)
  if (!last) {
    config.edits.appendLeft(list.start + 1, name)
    return
  }
  const indentation = /\n([ \t]*)$/.exec(config.module.source.slice(0, last.start))?.[1]
  if (indentation === undefined) {
    config.edits.appendLeft(last.end, `, ${name}`)
    return
  }
  const [rest = '', comma] = /^(,)?([ \t]*\/\/.*)?/.exec(config.module.source.slice(last.end)) ?? []
  if (!comma) config.edits.appendLeft(last.end, ',')
  config.edits.appendLeft(last.end + rest.length, `${config.newline}${indentation}${name}${comma ?? ''}`)
}

/** The text of `standin.config` with the point in it. */
export function withPoint(config: Source, { file, variable }: Declared): string {
  const exported = config.defaultExport()
  const value = exported && config.resolve(exported)
  const points = config.field(value?.type === 'CallExpression' ? value.arguments[0] : value, 'points')
  if (!points) {
    const fix = 'Write its export as defineConfig({ points: [ … ] }), and run this again.'
    throw new StandinError('config-invalid', `The list of points cannot be found in ${config.file}. ${fix}`)
  }

  const name = config.freeName(variable)
  const clause = name === variable ? name : `${variable} as ${name}`
  config.addImports([`import { ${clause} } from '${importPath(config.file, file)}'`])
  const list = config.resolve(points)
  if (list.type === 'ArrayExpression') append(config, list, name)
  else {
    const isShorthand = !/:\s*$/.test(config.module.source.slice(0, points.start))
    config.edits.appendRight(points.start, `${isShorthand ? 'points: ' : ''}[...`).appendLeft(points.end, `, ${name}]`)
  }
  return config.edited
}
