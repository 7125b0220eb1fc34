import { isHole, type Template, type TemplateValue } from '../../protocol/tree.js'
import { ELEMENT, type Element, jsx, type Props } from './element.js'
import { noteTemplateOrigin, tracing } from './origins.js'

/** A template's index, then the value of each of its holes. */
export type Filling = [template: number, ...holes: unknown[]]

/** The tag of a template's root; then, for each hole, the prop that it fills, or 0 when it is a child. */
type Outline = [tag: string, ...holes: (string | 0)[]]

/** Describes a template whose element ends in a spread of props. */
interface Spread {
  /** The index of the hole that holds the spread object. */
  hole: number
  /** The element has no children of its own, so that hole stands for the `children` of the object. */
  givesChildren: boolean
  propsOf(filling: Filling): Props
}

export let outlines: Outline[] = []
let sources: string[] = []
let spreads: Spread[] = []
const parsed: Template[] = []

/** Compiled code calls this first. A template stays text until a component looks into it, which few do. */
export function defineTemplates(
  templateOutlines: Outline[],
  templateSources: string[],
  templateSpreads: Spread[] = [],
): void {
  outlines = templateOutlines
  sources = templateSources
  spreads = templateSpreads
}

export function templateOf([index]: Filling): Template {
  parsed[index] ??= JSON.parse(sources[index] as string) as Template
  return parsed[index]
}

function propOf(value: TemplateValue, filling: Filling): unknown {
  if (isHole(value)) return filling[value.hole]
  return typeof value === 'object' ? { ...value.style } : value
}

function propsOf(template: Template, filling: Filling): Props {
  const props: Props = {}
  for (const [name, value] of Object.entries(template.props)) props[name] = propOf(value, filling)
  const children = template.children.map((child) => {
    if (typeof child === 'string') return child
    return isHole(child) ? filling[child.hole] : jsx(child.tag, propsOf(child, filling))
  })
  if (children.length > 0) props.children = children.length === 1 ? children[0] : children
  return props
}

/** What hoisted JSX evaluates to. It passes for an ordinary element, and becomes one when its props are read. */
export class Hoisted implements Element {
  // Declared, not defined: initialising a field costs a call for each element.
  declare filling: Filling
  declare givenKey: unknown
  declare openedProps: Props | undefined

  constructor(filling: Filling, key?: unknown) {
    this.filling = filling
    this.givenKey = key
    // Reading the props makes this an ordinary element, which can carry an origin.
    if (tracing.isOn) noteTemplateOrigin(() => this.props)
  }

  get $$typeof(): symbol {
    return ELEMENT
  }

  get type(): string {
    return (outlines[this.filling[0]] as Outline)[0]
  }

  get key(): string | null {
    return this.givenKey === undefined ? null : `${this.givenKey}`
  }

  get ref(): null {
    return null
  }

  get props(): Props {
    this.openedProps ??= propsOf(templateOf(this.filling), this.filling)
    return this.openedProps
  }
}

/**
 * Makes an element that ends in a spread. Most components spread nothing but their children, and then the template can
 * be used. Otherwise this makes an ordinary element.
 */
export function hoistSpread(filling: Filling, key?: unknown): Element {
  const { hole, givesChildren, propsOf } = spreads[filling[0]] as Spread
  const given = (filling[hole] ?? 0) as Props
  const names = Object.keys(given)
  if (givesChildren ? names.length !== 1 || names[0] !== 'children' : names.length > 0) {
    return jsx((outlines[filling[0]] as Outline)[0], propsOf(filling), key)
  }
  filling[hole] = givesChildren ? given.children : 0
  return new Hoisted(filling, key)
}

export function withKey(element: Element, key: string): Element {
  if (element instanceof Hoisted && !element.openedProps) return new Hoisted(element.filling, key)
  return jsx(element.type, element.props, key)
}

/** `{ ...element, props }` copies the fields of a hoisted element but not its getters. This restores the element. */
export function fromSpread(copy: Partial<Hoisted>): Element | undefined {
  if (!Array.isArray(copy.filling)) return undefined
  const original = new Hoisted(copy.filling)
  return jsx(copy.type ?? original.type, copy.props ?? copy.openedProps ?? original.props)
}
