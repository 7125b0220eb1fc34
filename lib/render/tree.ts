/** Reading a guest's tree, which may have any shape at all. */
import { isObject } from '../common/json.js'
import { LONGEST_ORIGIN, ORIGIN_PROP } from '../protocol/origins.js'
import { type Hole, isHole, LIST, type Template } from '../protocol/tree.js'
import type { Props } from './attributes.js'
import { malformed, refuse } from './refuse.js'
import { checkNotVoid } from './tags.js'
import type { Source } from './warnings.js'

const LONGEST_REASON = 500

export interface Element extends Source {
  tag: string
  props: Props
  children: unknown
  /**
   * Attributes that the host has made, which are escaped but not checked again. A guest's tree has no way to set them.
   */
  fixed?: Record<string, string | true>
}

/**
 * A part of a template, with the node that holds the values of its holes. It is a class so that a guest's JSON cannot
 * forge one.
 */
export class Filled<Part extends Template | Hole = Template | Hole> {
  readonly part: Part
  readonly values: unknown[]

  constructor(part: Part, values: unknown[]) {
    this.part = part
    this.values = values
  }
}

/**
 * An element that has passed `HtmlWriter.admit` and is being moved to the head. It is a class so that a guest's JSON
 * cannot forge one.
 */
export class Admitted {
  readonly element: Element

  constructor(element: Element) {
    this.element = element
  }
}

export function readElement([tag, props, children]: unknown[]): Element {
  if (typeof tag !== 'string' || !isObject(props)) malformed()
  if (typeof props[ORIGIN_PROP] !== 'string') return { tag, props, children }
  const { [ORIGIN_PROP]: origin, ...rest } = props
  return { tag, props: rest, children, origin: origin.slice(0, LONGEST_ORIGIN) }
}

/** Checks that an element has children, or a string as its `dangerouslySetInnerHTML`, or neither. */
export function checkContent({ tag, props, children }: Element): void {
  const source = props.dangerouslySetInnerHTML
  if (children !== null || source !== undefined) checkNotVoid(tag)
  if (source !== undefined && (typeof source !== 'string' || children !== null)) {
    refuse(`<${tag}> takes either children or dangerouslySetInnerHTML={{ __html: text }}.`)
  }
}

/**
 * The root of a template as an ordinary element. The spine and islands need this, since React hydrates them element by
 * element.
 */
export function openTemplate({ tag, props, children, at }: Template, values: unknown[]): Element {
  const filledProps = Object.entries(props).map(([name, value]) => [name, isHole(value) ? values[value.hole] : value])
  const parts = children.map((child) => (typeof child === 'string' ? child : new Filled(child, values)))
  return {
    tag,
    at,
    props: Object.fromEntries(filledProps.filter(([, value]) => value !== null)),
    children: parts.length > 0 ? [LIST, ...parts] : null,
  }
}

/** Throws the refusal in a `REFUSED` node, which the guest sends for something that it cannot render as React would. */
export function refuseAsAsked([, code, reason]: unknown[]): never {
  if (typeof reason !== 'string') malformed()
  refuse(reason.slice(0, LONGEST_REASON), code === 'react-unsupported' ? code : 'output-invalid')
}
