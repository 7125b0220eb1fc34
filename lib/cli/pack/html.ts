/** Puts the style sheets, scripts and images that an HTML page keeps beside it into the page itself. */
import { existsSync, readFileSync } from 'node:fs'
import { basename, dirname, extname, resolve } from 'node:path'
import { type BuildOptions, build } from 'esbuild'
import MagicString from 'magic-string'
import { StandinError } from '../../common/errors.js'
import { decode } from '../../compiler/decode.js'
import {
  attributeOf,
  type Element,
  fileAttribute,
  isLocalFile,
  parseDocument,
  placeOf,
  textIn,
} from '../../compiler/html/document.js'
import { shown } from '../files.js'
import { ASSET_EXTENSIONS } from './assets.js'
import { type FileDiagnostic, formatDiagnostic } from './finish.js'
import { projectStyles } from './project-styles.js'

export interface PackedHtml {
  /** Undefined for a page that needs no other file. */
  packed: { code: string; map: string } | undefined
  /** Every file that was read or looked for. */
  sources: Set<string>
}

const CSS_ADDRESS = /(?:url\(\s*["']?|@import\s*["'])([^"')\s]+)/g

/** Bundles a file onto one line, so that the page's own lines stay easy to find. Paths on the site are not changed. */
async function bundled(options: BuildOptions, folder: string, sources: Set<string>): Promise<string> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: folder,
    bundle: true,
    write: false,
    metafile: true,
    format: 'esm',
    minifyWhitespace: true,
    logLevel: 'silent',
    loader: Object.fromEntries(ASSET_EXTENSIONS.map((extension) => [extension, 'dataurl'])),
    plugins: [
      projectStyles(sources),
      {
        name: 'site-paths',
        setup: ({ onResolve }) =>
          onResolve({ filter: /^\// }, ({ path, kind }) =>
            kind === 'entry-point' ? undefined : { path, external: true },
          ),
      },
    ],
    ...options,
  })
  for (const input of Object.keys(metafile?.inputs ?? {})) {
    if (input !== '<stdin>') sources.add(resolve(folder, input.replace(/[?#].*/, '')))
  }
  return outputFiles?.[0]?.text.trimEnd() ?? ''
}

function textOf(path: string): string {
  return decode('text.js', readFileSync(path), { fileBytes: Infinity })
}

async function inlineFile(element: Element, path: string, edits: MagicString, sources: Set<string>): Promise<void> {
  const { startOffset = 0, endOffset = 0, attrs = {} } = element.sourceCodeLocation ?? {}
  const folder = dirname(path)
  if (element.tagName === 'link') {
    const media = attributeOf(element, 'onload') ? undefined : attributeOf(element, 'media')
    const css = await bundled({ entryPoints: [path] }, folder, sources)
    edits.overwrite(startOffset, endOffset, `<style${media ? ` media="${media}"` : ''}>${css}</style>`)
  } else if (element.tagName === 'script') {
    const isModule = attributeOf(element, 'type') === 'module'
    // Any other script declares globals, which a bundler would rename or drop.
    const code = isModule ? await bundled({ entryPoints: [path] }, folder, sources) : textOf(path)
    const safe = code.replace(/<(\/script)/gi, '<\\$1').replaceAll('<!--', '\\x3C!--')
    edits.overwrite(startOffset, endOffset, `<script${isModule ? ' type="module"' : ''}>${safe}</script>`)
  } else if (ASSET_EXTENSIONS.includes(extname(path).toLowerCase())) {
    const attribute = fileAttribute(element) as string
    const stdin = {
      contents: `a{b:url(${JSON.stringify(`./${basename(path)}`)})}`,
      loader: 'css',
      resolveDir: folder,
    } as const
    const url = /url\((["']?)(.*)\1\)/s.exec(await bundled({ stdin }, folder, sources))?.[2] ?? ''
    const { startOffset: start = 0, endOffset: end = 0 } = attrs[attribute] ?? {}
    const unescaped = url.replace(/\\(.)/g, '$1').replaceAll('&', '&amp;').replaceAll('"', '&quot;')
    edits.overwrite(start, end, `${attribute}="${unescaped}"`)
  }
}

async function inline(element: Element, folder: string, edits: MagicString, sources: Set<string>): Promise<void> {
  const text = element.tagName === 'style' ? textIn(element) : ''
  const location = element.childNodes[0]?.sourceCodeLocation
  if (
    location &&
    [...text.matchAll(CSS_ADDRESS)].some(([, address = '']) => /\./.test(address) && isLocalFile(address))
  ) {
    const css = await bundled({ stdin: { contents: text, loader: 'css', resolveDir: folder } }, folder, sources)
    edits.overwrite(location.startOffset, location.endOffset, css)
  }
  const attribute = fileAttribute(element)
  const address = attribute && attributeOf(element, attribute)?.trim()
  if (!address || !isLocalFile(address)) return
  const path = resolve(folder, address.replace(/[?#].*/, '').replaceAll('%20', ' '))
  sources.add(path)
  // The server says what a missing file means for the page.
  if (existsSync(path)) await inlineFile(element, path, edits, sources)
}

/** `sources` is filled in even when this throws, so that `standin dev` knows what to watch. */
export async function packHtml(entry: string, sources = new Set<string>()): Promise<PackedHtml> {
  sources.add(entry)
  const source = decode(basename(entry), readFileSync(entry), { fileBytes: Infinity })
  const edits = new MagicString(source)
  const faults: FileDiagnostic[] = []
  for (const element of parseDocument(source).elements) {
    await inline(element, dirname(entry), edits, sources).catch(({ errors, message }) => {
      faults.push({
        file: shown(entry),
        ...placeOf(element),
        message: `loads a file that cannot be packed: ${errors?.[0]?.text ?? message}`,
      })
    })
  }
  if (faults.length > 0) {
    throw new StandinError('import-unresolved', faults.map(formatDiagnostic).join('\n'), { diagnostics: faults })
  }
  const map = (): string => edits.generateMap({ source: basename(entry), hires: 'boundary' }).toString()
  return { packed: edits.hasChanged() ? { code: edits.toString(), map: map() } : undefined, sources }
}
