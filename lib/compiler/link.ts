import semver from 'semver'
import { type Diagnostic, isStandinError } from '../common/errors.js'
import { type Place, quote, refusal } from './diagnostics.js'
import { type Import, isGuestModule, readImports } from './imports.js'
import { diagnosticAt, type Module, readModule } from './syntax/module.js'
import type { Libraries, LibraryPin } from './types.js'

/** The uploaded file or one of its libraries, with its imports resolved. */
export interface Linked {
  /** The uploaded file's name, or like `lib:ui@1.2.0`. */
  id: string
  module: Module
  imports: Import[]
  /** The id of the library that each specifier stands for. */
  resolved: Map<string, string>
  pin?: LibraryPin
  /** The place in the uploaded file of the import that leads here. */
  via?: Place
}

function libraryId({ name, version }: LibraryPin): string {
  return `lib:${name}@${version}`
}

/** A place in a library means nothing in the uploaded file, so it is reported on the import that leads there. */
export function inUpload(file: Pick<Linked, 'id' | 'via'>, found: Diagnostic): Diagnostic {
  if (!file.via) return found
  return { ...file.via, message: `needs ${file.id}, which at ${found.line}:${found.column} ${found.message}` }
}

/** The uploaded file first, then all the libraries that it needs. `own` is its pin, when it is a library itself. */
export async function link(module: Module, libraries: Libraries, own?: LibraryPin): Promise<[Linked, ...Linked[]]> {
  const upload: Linked = { id: module.filename, module, imports: [], resolved: new Map() }
  const linked = new Map<string, Linked>()
  const versions = new Map<string, string[]>()
  const faults: Diagnostic[] = []

  async function choose(specifier: string): Promise<LibraryPin | string> {
    const [, name = '', range = '*'] = /^lib:([^@]*)(?:@(.+))?$/s.exec(specifier) ?? []
    if (!/^[\w.-]{1,64}$/.test(name) || range.length > 100 || !semver.validRange(range)) {
      return 'which is not a library and a range of versions. Write it like "lib:ui@^1.2.0".'
    }
    const known = versions.get(name) ?? [
      ...(await libraries.versions(name)),
      ...(own?.name === name ? [own.version] : []),
    ]
    versions.set(name, known)
    if (!known.length) return `but there is no library "${name}". Upload it first.`
    const version = semver.maxSatisfying(known, range) ?? (range === '*' ? semver.rsort(known)[0] : undefined)
    if (version) return { name, version }
    return `but "${name}" has only ${semver.rsort(known).slice(0, 10).join(', ')}. Change the range, or upload a version in it.`
  }

  async function load(pin: LibraryPin, via: Place, chain: string[]): Promise<void> {
    const id = libraryId(pin)
    const { filename, source } = await libraries.read(pin)
    let parsed: Module
    try {
      parsed = readModule(filename, source)
    } catch (error) {
      if (!isStandinError(error)) throw error
      for (const fault of error.diagnostics) faults.push(inUpload({ id, via }, fault))
      return
    }
    const library: Linked = { id, module: parsed, imports: [], resolved: new Map(), pin, via }
    linked.set(id, library)
    await follow(library, [...chain, id])
  }

  async function follow(file: Linked, chain: string[]): Promise<void> {
    const { imports, faults: found } = readImports(file.module)
    file.imports = imports
    for (const each of imports.filter(({ specifier }) => !isGuestModule(specifier))) {
      const refuse = (why: string): unknown =>
        found.push(diagnosticAt(file.module, each, `imports ${quote(each.specifier)}, ${why}`))
      const pin = await choose(each.specifier)
      if (typeof pin === 'string') {
        refuse(pin)
        continue
      }
      const id = libraryId(pin)
      file.resolved.set(each.specifier, id)
      if (chain.includes(id)) {
        const circle = [...chain.slice(chain.indexOf(id)), id].join(' → ')
        refuse(`which is circular: ${circle}. Move what they share into a library of its own.`)
      } else if (!linked.has(id)) await load(pin, file.via ?? module.locate(each.start), chain)
    }
    for (const fault of found) faults.push(inUpload(file, fault))
  }

  await follow(upload, own ? [libraryId(own)] : [])
  if (faults.length) throw refusal('import-unresolved', module.filename, faults)
  return [upload, ...linked.values()]
}
