import { existsSync, realpathSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { usageError } from '../failure.js'
import { shown, writeWhole } from '../files.js'
import { bundleOnce } from '../pack/bundle.js'
import { finishPack, packedName } from '../pack/finish.js'
import { count, type Report } from '../terminal.js'
import { warningLines } from './diagnostics.js'
import { entryPath } from './plugin-file.js'

export async function run(path: string, options: { out?: string }): Promise<Report> {
  const bundle = await bundleOnce(entryPath(path))
  const { code, warnings } = finishPack(bundle)
  const out = resolve(options.out ?? join('dist', packedName(bundle.entry)))
  if (!/\.(jsx|js|mjs)$/i.test(out)) throw usageError(`${shown(out)} is no name for a packed file. End it in .jsx.`)
  if (existsSync(out) && bundle.sources.has(realpathSync(out))) {
    throw usageError(`${shown(out)} is one of the plugin's own files. Give another with --out.`)
  }
  writeWhole(out, code)
  const bytes = Buffer.byteLength(code)
  return {
    json: { file: shown(out), bytes, warnings },
    lines: [`Packed ${count(bundle.used, 'file')} into ${shown(out)} (${Math.ceil(bytes / 1024)} KiB).`],
    faults: warningLines(warnings),
  }
}
