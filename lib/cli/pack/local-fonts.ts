/** `next/font/local`. As in Next, its calls are read when the plugin is built, so their options must be literals. */
import { readFile } from 'node:fs/promises'
import { basename, dirname, relative, resolve } from 'node:path'
import type { OnLoadResult, Plugin } from 'esbuild'
import type { Node } from 'oxc-parser'
import { isStandinError } from '../../common/errors.js'
import { sha256 } from '../../common/hash.js'
import { readModule } from '../../compiler/syntax/module.js'
import { stringValue, unwrap, walk } from '../../compiler/syntax/nodes.js'
import { PACKED_FONT } from '../../css/names.js'
import { readSource } from './sources.js'

const MODULE = /^next\/font\/local(\.js|\/index\.js)?$/

interface FontFile {
  path: string
  weight?: string
  style?: string
}

interface Options extends Omit<FontFile, 'path'> {
  src: string | FontFile[]
  display?: string
  variable?: string
  fallback?: string[]
  declarations?: { prop: string; value: string }[]
}

class FontError extends Error {}

function literalValue(given: Node | null): unknown {
  const node = given && unwrap(given)
  if (node?.type === 'Literal') return node.value
  if (node?.type === 'ArrayExpression') return node.elements.map(literalValue)
  if (node?.type === 'ObjectExpression') return Object.fromEntries(node.properties.map(literalField))
  const text = node && stringValue(node)
  if (typeof text === 'string') return text
  throw new FontError('The options of next/font/local must be written out as literals')
}

function literalField(field: Node): unknown[] {
  if (field.type !== 'Property') return [literalValue(null)]
  const isNamed = field.key.type === 'Identifier' && !field.computed
  return [isNamed ? (field.key as { name: string }).name : literalValue(field.key), literalValue(field.value)]
}

/** The font's rules, and what the call gives. Its paths start at `folder`. */
async function describeFont(options: Options, folder: string): Promise<{ css: string; font: object }> {
  const { src, display = 'swap', variable, fallback = [], declarations = [], weight, style } = options
  const files = typeof src === 'string' ? [{ path: src }] : src
  if (!Array.isArray(files) || !files.length) throw new FontError('next/font/local needs the path of a font in "src"')
  const contents = await Promise.all(
    files.map(({ path }) =>
      readFile(resolve(folder, `${path}`)).catch(() =>
        Promise.reject(new FontError(`The font "${path}" was not found`)),
      ),
    ),
  )
  const name = PACKED_FONT + sha256(JSON.stringify([options, contents.map((bytes) => sha256(bytes))])).slice(0, 8)
  const written = (fields: [string, unknown][]): string =>
    fields.flatMap(([property, value]) => (value ? `${property}: ${value};` : [])).join(' ')

  const faces = files.map((file: FontFile) =>
    written([
      ...declarations.map(({ prop, value }): [string, string] => [prop, value]),
      ['font-family', `"${name}"`],
      ['src', `url(${JSON.stringify(/^\./.test(file.path) ? file.path : `./${file.path}`)})`],
      ['font-display', display],
      ['font-weight', file.weight ?? weight],
      ['font-style', file.style ?? style],
    ]),
  )
  // Only a font of one file, with one weight, sets its weight and style where it is used.
  const isSingle = files.length === 1
  const fontWeight = isSingle && /^\d+$/.test(weight ?? '') ? Number(weight) : undefined
  const fontStyle = isSingle ? style : undefined
  const fontFamily = [`'${name}'`, ...fallback].join(', ')
  const css = [
    ...faces.map((face) => `@font-face { ${face} }`),
    `.${name} { ${written([
      ['font-family', fontFamily],
      ['font-weight', fontWeight],
      ['font-style', fontStyle],
    ])} }`,
    variable ? `.${name}-variable { ${variable}: ${fontFamily} }` : '',
  ].join('\n')
  const font = {
    className: name,
    style: { fontFamily, fontWeight, fontStyle },
    variable: variable && `${name}-variable`,
  }
  return { css, font }
}

/** The options of each call of the module's default export in a file. */
async function callsIn(path: string): Promise<Options[]> {
  const { program } = readModule(basename(path), await readSource(path))
  const names = program.body
    .flatMap((node) => (node.type === 'ImportDeclaration' && MODULE.test(node.source.value) ? node.specifiers : []))
    .map(({ local }) => local.name)
  const calls: Options[] = []
  walk(program, (node) => {
    const isCall =
      node.type === 'CallExpression' && node.callee.type === 'Identifier' && names.includes(node.callee.name)
    if (isCall) calls.push(literalValue(node.arguments[0] ?? null) as Options)
    return true
  })
  return calls
}

async function load(importer: string, kind: 'js' | 'css'): Promise<OnLoadResult> {
  const resolveDir = dirname(importer)
  try {
    const calls = await callsIn(importer)
    const fonts = await Promise.all(calls.map((options) => describeFont(options, resolveDir)))
    if (kind === 'css') return { contents: fonts.map(({ css }) => css).join('\n'), loader: 'css', resolveDir }
    const byOptions = Object.fromEntries(calls.map((options, index) => [JSON.stringify(options), fonts[index]?.font]))
    const contents = `import 'local-font-rules'
const fonts = ${JSON.stringify(byOptions)}
export default (options) => fonts[JSON.stringify(options)]`
    return { contents }
  } catch (error) {
    if (!(error instanceof FontError || isStandinError(error))) throw error
    return { errors: [{ text: error.message.replace(/\.$/, '') }] }
  }
}

/** Each file that imports the module gets one of its own, which knows that file's calls. */
export function localFonts(entry: string): Plugin {
  // Paths show in the packed file, so they start at the entry.
  const folder = dirname(entry)
  return {
    name: 'local-fonts',
    setup({ onResolve, onLoad }) {
      onResolve({ filter: MODULE }, ({ importer }) => ({ path: relative(folder, importer), namespace: 'font' }))
      onResolve({ filter: /^/, namespace: 'font' }, ({ importer }) => ({ path: importer, namespace: 'font-rules' }))
      onLoad({ filter: /^/, namespace: 'font' }, ({ path }) => load(resolve(folder, path), 'js'))
      onLoad({ filter: /^/, namespace: 'font-rules' }, ({ path }) => load(resolve(folder, path), 'css'))
    },
  }
}
