import type { JsonObject } from '../common/json.js'
import type { Scope } from '../css/scope.js'
import type { PageMeta as GivenMeta } from '../plugin/types.js'
import type { ComponentDescription } from '../points/description.js'
import type { Remark } from './warnings.js'

/** What the point and the activation's grant allow in a tree. The limits are passed separately. */
export interface RenderRules {
  /** The point's `within`. */
  within: string[]
  /** Around a page, no list item is taken to be open unless `within` names one. */
  isPage?: boolean
  /** The point's host actions. */
  actions: string[]
  components: ComponentDescription[]
  /** The plugin's islands. Empty unless `browser` is granted. */
  islands: string[]
  /** Whether `browser` is granted. */
  scripts?: boolean
  /** The granted hosts of frames, without those of the site itself. */
  frames?: string[]
  /** The granted `font:` capabilities. */
  fonts?: string[]
  /** The scope of the plugin's own sheet, if it has one. */
  style?: Scope | null
}

/** A validated tree. Whatever holds no live node is already HTML. */
export type RenderedNode =
  | string
  | { kind: 'static'; tag: string; props: JsonObject; html: string }
  | { kind: 'element'; tag: string; props: JsonObject; children: RenderedNode[] }
  | { kind: 'original' }
  | { kind: 'link'; props: JsonObject; children: RenderedNode[] }
  /** `children` are the live nodes for the outlets in `html`. */
  | { kind: 'island'; name: string; props: JsonObject; html: string; idPrefix: string; children?: RenderedNode[] }
  | { kind: 'host'; name: string; props: JsonObject; children: RenderedNode[] }

/** What a plugin's `meta` gave, with its lists normalised. */
export interface PageMeta extends GivenMeta {
  keywords?: string[]
  openGraph?: Omit<NonNullable<GivenMeta['openGraph']>, 'images'> & { images?: string[] }
  twitter?: Omit<NonNullable<GivenMeta['twitter']>, 'images'> & { images?: string[] }
}

export interface Rendered {
  nodes: RenderedNode[]
  meta: PageMeta | null
  usesOriginal: boolean
  hasScripts: boolean
  /** The scoped rules of the tree's `<style>` elements, after the imports of its fonts. */
  style?: { scope: string; css: string }
  warnings: Remark[]
}
