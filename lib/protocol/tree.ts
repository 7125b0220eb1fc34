/** The tree that a guest returns, and the templates that it refers to. The host trusts none of it. */
import type { JsonObject } from '../common/json.js'

// A node that is an array starts with a tag, with the index of a template, or with one of these.
export const LIST = -1
export const ORIGINAL = -2
export const LINK = -3
export const HOST_COMPONENT = -4
export const HOST_ACTION = -5
export const ISLAND = -6
export const BOUNDARY = -7
export const REFUSED = -8
/** A `<title>`. Only the host knows whether it is that of an SVG or that of the page. */
export const TITLE = -9
/** The children of `next/head`, which leave nothing where they stand. */
export const HEAD = -10
/** In an island, the place of one of the live nodes that it was passed. */
export const OUTLET = -11

/** What hydration expects to find marked in an island: Suspense, Suspense that shows its fallback, and Activity. */
export type BoundaryKind = 'suspense' | 'fallback' | 'activity'

export type RefusalCode = 'output-invalid' | 'react-unsupported'

/** The value of a prop. What JSON cannot carry is wrapped: NaN and the infinities, objects, and functions. */
export type WireValue = string | number | boolean | null | { number: string } | { object: string } | { function: true }

/** `style` is an object of values, the value of a `<select>` may be a list, and `dangerouslySetInnerHTML` is text. */
export type WireProps = Record<string, WireValue | WireValue[] | { style: Record<string, WireValue> }>

export type WireNode =
  | null
  | string
  | number
  | [tag: string, props: WireProps, children: WireNode]
  | [template: number, ...holes: unknown[]]
  | WireList
  | [typeof ORIGINAL]
  | [typeof LINK, props: WireProps, children: WireNode]
  | [typeof HOST_COMPONENT, name: string, props: JsonObject, children: WireNode]
  | [typeof HOST_ACTION, name: string]
  | [typeof ISLAND, name: string, props: JsonObject, children: WireNode, idPrefix: string, outlets?: WireNode[]]
  | [typeof OUTLET, index: number]
  | [typeof BOUNDARY, kind: BoundaryKind, children: WireNode]
  | [typeof TITLE, props: WireProps, text: string | null]
  | [typeof HEAD, children: WireNode]
  | [typeof REFUSED, code: RefusalCode, reason: string]

export type WireList = [typeof LIST, ...WireNode[]]

export interface WireTree {
  root: WireNode
  warnings: string[]
}

export type SourcePlace = { line: number; column: number }

/** Stands for the value at this index of the node that uses the template. The first hole is 1. */
export type Hole = { hole: number; at: SourcePlace }

export type TemplateValue = string | number | boolean | { style: Record<string, string | number> } | Hole

/** An element of hoisted JSX. */
export type Template = {
  tag: string
  props: Record<string, TemplateValue>
  children: (string | Hole | Template)[]
  at: SourcePlace
}

export function isHole(part: unknown): part is Hole {
  return typeof part === 'object' && part !== null && 'hole' in part
}

/** React takes the children of these as one string. */
export const TEXT_TAGS: ReadonlySet<string> = new Set(['textarea', 'title', 'style', 'script'])

/** These have rules of their own, in the guest or in the host, and are never part of a template. */
export const SPECIAL_TAGS: ReadonlySet<string> = new Set([
  ...TEXT_TAGS,
  'select',
  'option',
  'pre',
  'meta',
  'link',
  'iframe',
])
