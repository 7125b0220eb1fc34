import type { Diagnostic } from '../common/errors.js'
import type { Json } from '../common/json.js'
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
  /** From `decode`. */
  source: string
  /** The URL path, with a final slash, under which assets will be served. */
  assetBase?: string
  /** Given when the file is a shared library, and no plugin. */
  library?: LibraryPin
  /** False leaves all JSX as it is, to compare with. */
  hoist?: boolean
}

export interface Compiled {
  program: GuestProgram
  /** Null without islands. */
  browser: {
    /** An ES module whose default export is `function (require)`, which returns the islands by name. */
    script: Asset
    islands: string[]
    /** The top-level declarations that the script makes public. */
    declarations: { name: string; line: number }[]
  } | null
  /** Embedded images and fonts. */
  assets: Asset[]
  libraries: LibraryPin[]
  warnings: Diagnostic[]
  /** Where the fields of the definition are, by paths in lower case, like `points/login/loader`. */
  places: Map<string, Place>
}

export interface StyleInput {
  css: string
  assetBase: string
  filename: string
  source: string
  /** The place of `css` in the definition, for a fault that cannot be placed better. */
  field: Place
}

export interface Style {
  sheet: Asset
  scope: string
  /** Embedded images and fonts. */
  assets: Asset[]
  warnings: Diagnostic[]
}
