import { encodedMappings, TraceMap } from '@jridgewell/trace-mapping'
import { type BuildResult, transform } from 'esbuild'
import { traceOrigins } from '../../compiler/browser-script.js'
import { type PackedHeader, writePackedClient } from '../../compiler/client/packed.js'
import { OWNER_PREFIX } from '../../protocol/crash.js'
import { outputText } from './output.js'
import { packageOf } from './sources.js'

/** The end of a packed file: the browser's bundle, minified, with a map to the author's lines and to the packages. */
export async function packBrowserBundle(result: BuildResult, header: PackedHeader): Promise<string> {
  // Minifying as part of the build would also rename the classes of CSS modules.
  const inputMap = `//# sourceMappingURL=data:application/json;base64,${Buffer.from(outputText(result, '.js.map')).toString('base64')}`
  const { code, map } = await transform(`${outputText(result, '.js')}\n${inputMap}`, {
    minify: true,
    charset: 'utf8',
    legalComments: 'none',
    sourcemap: 'external',
    sourcesContent: false,
  })
  const whole = new TraceMap(map)
  const origins = whole.sources
    .map((source) => decodeURIComponent(source ?? ''))
    .map((file) => ({ file, owner: packageOf(file) }))
  const traced = traceOrigins(whole, '', (line, column, source) =>
    // The bundler's own modules are named like `required:react`.
    /^[a-z]+:/.test(origins[source]?.file ?? '') ? undefined : { line, column, ...origins[source] },
  )
  const sources = traced.sources.map((source) => (source ?? '').replace(OWNER_PREFIX, 'node_modules/'))
  return writePackedClient({ ...header, sources, mappings: encodedMappings(traced) }, code)
}
