import type { Diagnostic } from '../common/errors.js'
import type { JsonObject, JsonSchema } from '../common/json.js'
import type { Limits } from '../common/limits.js'
import type { ReuseReport } from '../common/reuse.js'
import type { Asset, Libraries, LibraryPin, SentBytes } from '../compiler/types.js'
import type { Scope } from '../css/scope.js'
import type { SiteDescription } from '../points/description.js'
import type { PointKind } from '../points/types.js'
import type { LoadedProgram } from '../sandbox/types.js'

export interface ManifestEntry {
  kind: PointKind
  hasAction: boolean
  /** Pages: asks to be shown without the layouts. */
  wholePage?: boolean
  /** Pages and slots: for how long a render stays good although it used the clock, random values or `fetch`. */
  reuseSeconds?: number
  /** Slots: dotted paths into the point's data, and the value or one of the values that each must have or hold. */
  when?: JsonObject
}

/** What is known of a version without running it. */
export interface Manifest {
  name: string
  description: string
  /** `secret: true` in a schema marks a setting as secret. */
  settings: Record<string, JsonSchema>
  /** `browser`, `storage`, `events`, `service:<name>`, `fetch:<host>`, `redirect:<host>`, `frame:<host>`, `font:<host>`. */
  capabilities: string[]
  /** By point id. `custom:<name>` is an event that plugins emit. */
  points: Record<string, ManifestEntry>
  /** Of an HTML file that names no points: what a page point must offer, also one that the host adds later. */
  anyPage?: { hostActions: string[]; wholePage: boolean }
  libraries: LibraryPin[]
  /** `asset` names the scoped CSS. */
  style: ({ asset: string } & Scope) | null
  browser: {
    asset: string
    /** The islands and the client components that server code may render. */
    islands: string[]
    declarations: { name: string; line: number }[]
    /** The bytes of the script by package, largest first. A version from before 'use client' took effect has none. */
    packages?: SentBytes[]
  } | null
}

export interface Upload {
  tenantId: string
  filename: string
  bytes: Uint8Array
  site: SiteDescription
  limits: Limits
  libraries: Libraries
  /** The URL path, with a final slash, under which this tenant's assets are served. */
  assetBase: string
  /** Whether a host is the console's or a tenant's. Only a server knows. */
  isOwnHost?(host: string): boolean
}

export interface Inspected {
  /** The decoded text. */
  source: string
  manifest: Manifest
  program: LoadedProgram
  assets: Asset[]
  warnings: Diagnostic[]
  /** The CPU time of each render in the trial, the most that it may take, and whether it is reused. */
  trial?: { point: string; cpuMs: number; limitMs: number; reuse?: ReuseReport }[]
}

/** The way of every upload, up to the store. Each method rejects with a `StandinError` that has diagnostics. */
export interface Inspector {
  /** Decode, compile, read the metadata in the sandbox, check it, trial-render. */
  plugin(upload: Upload): Promise<Inspected>
  /**
   * Like `plugin`, without the checks against the site and the trial. It recompiles a stored version that is outdated.
   */
  rebuild(upload: Upload, stored?: Manifest): Promise<Inspected>
  library(upload: Upload, pin: LibraryPin): Promise<{ source: string; libraries: LibraryPin[] }>
  close(): Promise<void>
}
