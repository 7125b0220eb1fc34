import { existsSync, realpathSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { isHtmlFilename } from '../../compiler/decode.js'
import { usageError } from '../failure.js'
import { shown, writeWhole } from '../files.js'
import { bundleOnce } from '../pack/bundle.js'
import { type FileDiagnostic, finishPack, packedName } from '../pack/finish.js'
import { packHtml } from '../pack/html.js'
import { type PublicReport, publicLines } from '../pack/public-files.js'
import { count, type Report } from '../terminal.js'
import { warningLines } from './diagnostics.js'
import { entryPath, fromHtml } from './plugin-file.js'

interface Packed {
  name: string
  code: string | Uint8Array
  sources: Set<string>
  used: number
  warnings: FileDiagnostic[]
  fromPublic?: PublicReport
}

async function packCode(entry: string): Promise<Packed> {
  const bundle = await bundleOnce(entry)
  return { ...bundle, ...finishPack(bundle), name: packedName(bundle.entry) }
}

async function packPage(entry: string): Promise<Packed> {
  const html = await packHtml(realpathSync(entry))
  const { filename, bytes, files } = fromHtml(entry, html)
  return { name: filename, code: bytes, sources: html.sources, used: files, warnings: [] }
}

export async function run(path: string, options: { out?: string }): Promise<Report> {
  const isHtml = isHtmlFilename(path)
  const { name, code, sources, used, warnings, fromPublic } = await (isHtml ? packPage : packCode)(entryPath(path))
  const out = resolve(options.out ?? join('dist', name))
  if (!(isHtml ? isHtmlFilename(out) : /\.(jsx|js|mjs)$/i.test(out))) {
    throw usageError(`${shown(out)} is no name for a packed file. End it in ${isHtml ? '.html' : '.jsx'}.`)
  }
  if (existsSync(out) && sources.has(realpathSync(out))) {
    throw usageError(`${shown(out)} is one of the plugin's own files. Give another with --out.`)
  }
  writeWhole(out, code)
  const bytes = Buffer.byteLength(code)
  return {
    json: { file: shown(out), bytes, warnings, fromPublic },
    lines: [
      `Packed ${count(used, 'file')} into ${shown(out)} (${Math.ceil(bytes / 1024)} KiB).`,
      ...publicLines(fromPublic),
    ],
    faults: warningLines(warnings),
  }
}
