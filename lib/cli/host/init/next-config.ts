import { isCommonJs, wrapDefaultExport } from '../exports.js'
import { findSource, type Layout } from '../layout.js'
import { Source } from '../source.js'
import { NEXT_CONFIG } from '../templates.js'
import { type Step, unsure } from './plan.js'

const ENTRY = 'standin/next/config'

function wrapCommonJs(source: Source): string {
  const name = source.freeName('withStandin')
  source.addImports([`const { ${name === 'withStandin' ? name : `withStandin: ${name}`} } = require('${ENTRY}')`])
  const exported = source.defaultExport()
  // Sentry's set-up, for one, assigns to `module.exports` a second time.
  const uses = source.module.references.filter((each) => each.name === 'module' || each.name === 'exports')
  if (!exported || uses.length > 1) return source.editedWith(`module.exports = ${name}(module.exports)`)
  source.edits.appendRight(exported.start, `${name}(`).appendLeft(exported.end, ')')
  return source.edited
}

function wrapModule(source: Source): string | undefined {
  const [statement, name] = source.importOf('withStandin', ENTRY)
  return wrapDefaultExport(source, { before: `${name}(`, after: ')', imports: [statement], fallback: 'nextConfig' })
}

/** `withStandin` takes an object, a promise or a function, so it can go around whatever the file exports. */
export function planNextConfig({ extension }: Layout): Step {
  const file = findSource('.', 'next.config')
  if (!file) return { file: `next.config.${extension === 'ts' ? 'ts' : 'mjs'}`, text: NEXT_CONFIG }
  const source = new Source(file)
  if (source.calls('withStandin') && source.module.source.includes(ENTRY)) return { file }
  const text = isCommonJs(source) ? wrapCommonJs(source) : wrapModule(source)
  if (text) return { file, text }
  throw unsure(file, 'has no single default export', 'Give it one, such as "export default nextConfig".')
}
