import type { Diagnostic } from '../common/errors.js'
import type { Json } from '../common/json.js'
import type { Names } from '../css/names.js'
import type { Place } from './diagnostics.js'

/** A file for visitors' browsers. `name` is a content hash with an extension. */
export interface Asset {
  name: string
  contentType: string
  content: Uint8Array
}

export interface GuestProgram {
  /**
   * A script whose value is `async function (require, module)`. Calling it runs the plugin's top level and leaves its
   * exports in `module.exports`. Each `island(Component)` has been given its name: `island(Component, 'Counter')`.
   */
  code: string
  /** A source map (JSON text) from `code` to the uploaded file, which is `sources[0]`, and to its libraries. */
  map: string
  /** The hoisted JSX, which `code` refers to by index. */
  templates: Json[]
  /** A source map (JSON text) from the browser's script to the upload, for its crashes. Browsers are never given it. */
  browserMap?: string
}

export interface LibraryPin {
  name: string
  version: string
}

/** One tenant's shared libraries. */
export interface Libraries {
  versions(name: string): Promise<string[]>
  read(pin: LibraryPin): Promise<{ filename: string; source: string }>
}

export interface CompileInput {
  filename: string
  /** The file's text, as `decode` returns it. */
  source: string
  /** The URL path, with a final slash, under which assets will be served. */
  assetBase?: string
  /** Given when the file is a shared library, and no plugin. */
  library?: LibraryPin
  /** False turns hoisting off, so that tests can compare the results. */
  hoist?: boolean
  /** Whether 'use client' takes effect. By default it does when the source seems to ask for the capability `browser`. */
  sendsClientCode?: boolean
}

/** How much of the browser's script comes from one package, one shared library, or the plugin's own code. */
export interface SentBytes {
  name: string
  bytes: number
}

/** An upload's modules that start with 'use client'. */
export interface ClientCode {
  /** The files and packages whose components would lose something by running only on the server. */
  modules: string[]
  isSent: boolean
}

export interface Compiled {
  program: GuestProgram
  /** Null without islands and client modules. */
  browser: {
    /** An ES module whose default export is `function (require)`, which returns the islands by name. */
    script: Asset
    islands: string[]
    /** The top-level declarations that the script makes public. */
    declarations: { name: string; line: number }[]
    /** The script's bytes by where they come from, largest first. */
    packages: SentBytes[]
    /** The names that the script takes from the global object. */
    globals: string[]
  } | null
  clientCode: ClientCode | null
  /** The warnings that refuse a new upload, but not a stored one: statements that an island needs and lacks. */
  islandFaults: Diagnostic[]
  /** Embedded images and fonts. */
  assets: Asset[]
  libraries: LibraryPin[]
  warnings: Diagnostic[]
  /** Where the fields of the definition are, by paths in lower case, like `points/login/loader`. */
  places: Map<string, Place>
}

export interface StyleInput {
  css: string
  /** The plugin's name. */
  name: string
  isolated: boolean
  capabilities: string[]
  /** The compiled plugin, if it has shared libraries in it, whose classes Tailwind must see too. */
  libraryCode?: string
  assetBase: string
  filename: string
  source: string
  /** The place of `css` in the definition, for a fault that cannot be placed better. */
  field: Place
}

export interface Style {
  sheet: Asset
  scope: string
  /** What the sheet defines, and has renamed. */
  names: Names
  /** Embedded images and fonts. */
  assets: Asset[]
  warnings: Diagnostic[]
}
