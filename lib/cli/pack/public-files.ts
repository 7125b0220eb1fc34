/**
 * A project's own site serves its `public/` folder, and a tenant's site does not. Where a path such as `/assets/logo.svg`
 * names an image or a font in that folder, the file is packed as if it were imported.
 */
import { existsSync, readFileSync, statSync } from 'node:fs'
import { dirname, extname, join, relative } from 'node:path'
import type { Plugin } from 'esbuild'
import MagicString from 'magic-string'
import { type Node, parseSync } from 'oxc-parser'
import { findConfigFile } from '../../app-routes/project.js'
import { eachChild, keyName, stringValue } from '../../compiler/syntax/nodes.js'
import { languageOf } from '../../compiler/syntax/parse.js'
import { findUpwards } from '../files.js'
import { ASSET_EXTENSIONS } from './assets.js'

/** Both bundles may hold the file, in base64, and a plugin has 2 MiB by default. */
const LARGEST_KIB = 512
const SITE_PATH = /^\/(?!\/)/
const MAY_HAVE_PATH = /["'`(]\//
const CSS_URL = /(?<=url\(\s*(?:\\?["'])?)\/[^"'\\)\s]+/g
/** These take only an address that others can fetch or follow. */
const NEEDS_ADDRESS = /^(href|xlinkHref|meta|metadata|settings)$/
/** A string in these places is a name or a type. */
const NO_VALUE = /^(source|key|property|literal)$/
const IN_BASE64 = '?base64'

/** Paths on the site, as the author wrote them. */
export interface PublicReport {
  packed: string[]
  /** Each is followed by the reason. */
  left: string[]
}

/** Undefined in a host's project, whose sites do serve the folder. */
function publicFolderOf(entry: string): string | undefined {
  const project = findUpwards(dirname(entry), 'package.json') ?? dirname(entry)
  const folder = join(project, 'public')
  return existsSync(folder) && !findConfigFile(project) ? folder : undefined
}

function nameOf(node: Node): string | undefined {
  if (node.type === 'JSXAttribute') return keyName(node.name)
  if (node.type === 'Property') return keyName(node.key, node.computed)
  return node.type === 'VariableDeclarator' ? keyName(node.id) : undefined
}

/** Whether the strings directly in this node become part of a longer address. */
function joinsAddress(node: Node): boolean {
  if (node.type === 'NewExpression') return keyName(node.callee) === 'URL'
  return node.type === 'BinaryExpression' && node.operator === '+'
}

export class PublicFiles {
  readonly #folder: string | undefined
  readonly #sources: Set<string>
  /** The path on the site, by the path of the file. */
  readonly #packed = new Map<string, string>()
  /** The bundler does not list these among what its output was made of. */
  readonly #inCss = new Set<string>()
  /** The reason, by the path on the site. */
  readonly #left = new Map<string, string>()

  constructor(entry: string, sources: Set<string>) {
    this.#folder = publicFolderOf(entry)
    this.#sources = sources
  }

  /** `used` has the files that left something in the output. */
  report(used: Set<string>): PublicReport {
    const isUsed = (file: string): boolean => used.has(file) || used.has(file + IN_BASE64) || this.#inCss.has(file)
    const packed = [...this.#packed].flatMap(([file, address]) => (isUsed(file) ? address : []))
    return { packed: packed.sort(), left: [...this.#left].map(([address, reason]) => `${address} (${reason})`).sort() }
  }

  /** The file or folder that a path on the site names. */
  #find(address: string): string | undefined {
    if (!this.#folder || !SITE_PATH.test(address) || address.includes('\n')) return undefined
    const path = join(this.#folder, address.replace(/[?#].*/, '').replaceAll('%20', ' '))
    return /^(\.\.|$)/.test(relative(this.#folder, path)) || !existsSync(path) ? undefined : path
  }

  /** The file to pack for this path. One that exists and cannot be packed is noted, with the reason. */
  #take(address: string, obstacle?: string): string | undefined {
    const file = this.#find(address)
    if (!file || !statSync(file).isFile()) return undefined
    if (!ASSET_EXTENSIONS.includes(extname(file))) obstacle = 'no image or font'
    else if (statSync(file).size > LARGEST_KIB * 1024) obstacle = `over ${LARGEST_KIB} KiB`
    else if (address.includes('#') && file.endsWith('.svg')) obstacle = 'a part of a file'
    if (obstacle) this.#left.set(address, obstacle)
    else this.#packed.set(file, address)
    return obstacle ? undefined : file
  }

  /** Notes a path that starts in one of the folders, and whose end is known only when the code runs. */
  #noteComputed(start: string): void {
    const folder = start.slice(0, start.lastIndexOf('/') + 1)
    if (this.#find(folder)) this.#left.set(`${start}…`, 'a computed path')
  }

  /** One of the author's modules, with imports for the paths. They come last, so that every line keeps its number. */
  withImports(path: string, source: string): string {
    if (!this.#folder || !MAY_HAVE_PATH.test(source)) return source
    const { program, module, errors } = parseSync(path, source, { lang: languageOf(path) })
    if (errors.length || !module.hasModuleSyntax) return source
    const edits = new MagicString(source)

    const imported = (file: string, at: number): string => {
      edits.append(`\n;import $public${at} from ${JSON.stringify(file.endsWith('.svg') ? file + IN_BASE64 : file)}`)
      return `$public${at}`
    }

    /** In CSS that is written as a string. `splice` gives the code that puts a variable into that string. */
    const replaceUrls = ({ start, end }: Node, splice: (name: string) => string): boolean => {
      const text = source.slice(start, end)
      const replaced = [...text.matchAll(CSS_URL)].filter(({ 0: address, index }) => {
        const isClass =
          /[[_:]url\(["']?$/.test(text.slice(0, index)) && /^["']?\)\S*\]/.test(text.slice(index + address.length))
        const file = this.#take(address, isClass ? 'in a class name' : undefined)
        const at = start + index
        return file && edits.overwrite(at, at + address.length, splice(imported(file, at)))
      })
      return replaced.length > 0
    }

    const visit = (node: Node, parent: Node, needsAddress: boolean): void => {
      const text = parent.type === 'TaggedTemplateExpression' ? undefined : stringValue(node)
      const isJoined = joinsAddress(parent)
      const file = text && this.#take(text, needsAddress || isJoined ? 'used as an address' : undefined)
      const [open, close] = parent.type === 'JSXAttribute' ? '{}' : '()'
      if (text && isJoined && !this.#left.has(text)) this.#noteComputed(text)
      if (file) edits.overwrite(node.start, node.end, open + imported(file, node.start) + close)
      else if (node.type === 'TemplateElement') replaceUrls(node, (name) => `\${${name}}`)
      else if (node.type === 'Literal' && text) {
        const quote = source.charAt(node.start)
        if (replaceUrls(node, (name) => `${quote} + ${name} + ${quote}`)) {
          edits.appendLeft(node.start, open as string).appendRight(node.end, close as string)
        }
      } else {
        if (node.type === 'TemplateLiteral' && node.expressions.length)
          this.#noteComputed(node.quasis[0]?.value.raw ?? '')
        const inAddress = needsAddress || NEEDS_ADDRESS.test(nameOf(node) ?? '')
        // What an element holds is not the value of the field around it.
        const isInherited = node.type !== 'JSXElement'
        eachChild(node, (child, key) => NO_VALUE.test(key) || visit(child, node, inAddress && isInherited))
      }
    }
    visit(program, program, false)
    return edits.toString()
  }

  readonly plugin: Plugin = {
    name: 'public-files',
    setup: ({ onResolve, onLoad }) => {
      onResolve({ filter: /^\// }, ({ path, kind }) => {
        const file = kind === 'url-token' ? this.#take(path) : undefined
        if (file) this.#inCss.add(file)
        return file ? { path: file } : undefined
      })
      // The bundler leaves an SVG's quotes and spaces as they are, which would end the URL in `url()` or `srcSet`.
      onLoad({ filter: /\.svg$/, namespace: 'file' }, ({ path, suffix }) => {
        if (suffix !== IN_BASE64) return undefined
        this.#sources.add(path)
        return { contents: `data:image/svg+xml;base64,${readFileSync(path, 'base64')}`, loader: 'text' }
      })
    },
  }
}

/** What `pack`, `push` and `check` say of the folder. */
export function publicLines({ packed, left }: PublicReport = { packed: [], left: [] }): string[] {
  const fix = "The tenant's site does not serve these: import each one, or name it by a full URL."
  return [
    ...(packed.length ? [`  packed from public/: ${packed.join(', ')}`] : []),
    ...(left.length ? [`  not packed from public/: ${left.join(', ')}. ${fix}`] : []),
  ]
}
