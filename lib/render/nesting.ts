/**
 * An HTML parser repairs bad nesting by closing and moving elements, the host's among them. These rules accept only
 * nesting that it leaves as it is. They err on the side of refusing.
 */
import { isCustomElement } from './custom-elements.js'
import { refuse, shown } from './refuse.js'
import { BLOCK_TAGS, FLOW_TAGS, insteadOf, MATH_TAGS, SVG_TAGS, VOID_TAGS, whyNotFlow } from './tags.js'
import { words } from './words.js'

// The bits of `Place.open`. Each says that such an element is open around the place.
const IN_P = 1
const IN_A = 2
const IN_BUTTON = 4
export const IN_FORM = 8
export const IN_HOST_FORM = 16
export const IN_NOSCRIPT = 32
export const IN_SVG_OR_MATH = 64
export const IN_ISLAND = 128
const IN_LI = 256
const IN_DD = 512
/** A form whose `style` React sets in the browser. */
export const IN_STYLED_FORM = 1024

/** What an element may hold directly. */
interface Content {
  id: number
  tags: ReadonlySet<string>
  /** Whether text other than white space may stand here. */
  text: boolean
  /** Whether all that may stand in a `<div>` may stand here, headings aside. */
  flow: boolean
}

/** A position in the output, with all that decides which elements may stand there. `open` holds `IN_…` bits. */
export interface Place {
  parent: string
  content: Content
  open: number
}

const MOST_TAGS_LISTED = 10

let contents = 0

function content(tags: Iterable<string>, { text = true, flow = false } = {}): Content {
  return { id: contents++, tags: new Set(tags), text, flow }
}

const HEADINGS = words('h1 h2 h3 h4 h5 h6')
const FLOW = content(FLOW_TAGS, { flow: true })
const HEADING = content(
  [...FLOW_TAGS].filter((tag) => !HEADINGS.includes(tag)),
  { flow: true },
)
const TEXT = content([])
const NOTHING = content([], { text: false })
export const SVG = content(SVG_TAGS)
export const MATH = content(MATH_TAGS)

function byTag<Value>(groups: [tags: Iterable<string>, value: Value][]): Map<string, Value> {
  return new Map(groups.flatMap(([tags, value]) => [...tags].map((tag) => [tag, value] as const)))
}

const HTML_CONTENT = byTag([
  [HEADINGS, HEADING],
  [['ruby'], content([...FLOW_TAGS, 'rp', 'rt'], { flow: true })],
  [['table'], content(words('caption colgroup thead tbody tfoot tr col'), { text: false })],
  [words('thead tbody tfoot'), content(['tr'], { text: false })],
  [['tr'], content(['td', 'th'], { text: false })],
  [['colgroup'], content(['col'], { text: false })],
  [['select'], content(words('option optgroup hr'))],
  [['optgroup'], content(['option'])],
  [words('option textarea script style iframe'), TEXT],
  [VOID_TAGS, NOTHING],
  [['svg'], SVG],
  [['math'], MATH],
])

/** The SVG and MathML elements whose content is not more SVG or MathML. */
const FOREIGN_CONTENT = byTag([
  [['foreignObject'], FLOW],
  [words('style title desc mi mn mo ms mtext'), TEXT],
])

const OPENS = byTag([
  [['p'], IN_P],
  [['a'], IN_A],
  [['button'], IN_BUTTON],
  [['form'], IN_FORM],
  [['noscript'], IN_NOSCRIPT],
  [['li'], IN_LI],
  [['dd', 'dt'], IN_DD],
  [['svg', 'math'], IN_SVG_OR_MATH],
])

const NAMES = new Map([...OPENS].map(([tag, flag]) => [flag, flag === IN_DD ? '<dd> or <dt>' : `<${tag}>`]))

/**
 * The bits of `open` that each tag clears: the parser does not look past these tags for a `<p>` or a list item to
 * close.
 */
const CLEARS = byTag([
  [[...BLOCK_TAGS].filter((tag) => !words('address dialog div p search').includes(tag)), IN_LI | IN_DD],
  [['button'], IN_LI | IN_DD | IN_P],
])

/** A number that is equal for places that accept the same content, for use as a cache key. */
export function placeKind({ content: { id }, open }: Place): number {
  return open * contents + id
}

/** The name of one of the elements that `open` stands for. */
export function openName(open: number): string {
  return NAMES.get(open & -open) ?? '<form>'
}

function inside({ content: outer, open }: Place, tag: string): Place {
  const isForeign = outer === SVG || outer === MATH
  return {
    parent: tag,
    content: isForeign ? (FOREIGN_CONTENT.get(tag) ?? outer) : (HTML_CONTENT.get(tag) ?? FLOW),
    open: (open & ~(CLEARS.get(tag) ?? 0)) | (OPENS.get(tag) ?? 0),
  }
}

/**
 * The place where a plugin's output starts, inside the point's `within` tags. Around a slot the host may have a list
 * item open without saying so, unless `within` names a list such as `ul`.
 */
export function rootPlace(within: string[], isPage = false): Place {
  const place = within.reduce(inside, { parent: 'div', content: FLOW, open: isPage ? 0 : IN_LI | IN_DD })
  return place.open & IN_FORM ? { ...place, open: place.open | IN_HOST_FORM } : place
}

/**
 * The place inside an island or a host component, which may or may not put an element around its content. `open` holds
 * the bits that it adds.
 */
export function wrapped(place: Place, open: number): Place {
  return { parent: place.parent, content: place.content === HEADING ? HEADING : FLOW, open: place.open | open }
}

function whyNotHere({ parent, content: { tags, flow } }: Place, tag: string): string {
  if (flow && !FLOW_TAGS.has(tag)) return whyNotFlow(tag)
  const holds = [...tags].map((name) => `<${name}>`).join(', ') || 'text'
  const which = tags.size > MOST_TAGS_LISTED ? '' : `, which holds only ${holds}`
  return `<${shown(tag)}> is not allowed in <${parent}>${which}. ${insteadOf(tag) ?? 'Move it out.'}`
}

function whyNotIn(open: number, tag: string): string {
  const list = tag === 'li' ? '<ul> or <ol>' : '<dl>'
  if (open & (IN_LI | IN_DD)) return `<${tag}> needs a list around it. Put it in ${list}.`
  const fix = open & IN_P ? 'Use <div> for the <p>, or <span> inside it.' : 'Put them side by side.'
  return `<${tag}> cannot be inside ${openName(open)}: a browser would take them apart. ${fix}`
}

/** Checks that `tag` may stand at `place`, and gives the place inside it. */
export function enter(place: Place, tag: string): Place {
  const { tags, flow } = place.content
  if (!tags.has(tag) && !(flow && isCustomElement(tag))) refuse(whyNotHere(place, tag))
  const clashes = ((OPENS.get(tag) ?? 0) & ~IN_SVG_OR_MATH) | (BLOCK_TAGS.has(tag) ? IN_P : 0)
  if (place.open & clashes) refuse(whyNotIn(place.open & clashes, tag))
  return inside(place, tag)
}

/** The parser adds a missing `<tbody>` or `<colgroup>`. That is harmless, except where React hydrates the table. */
export function checkHydratable({ parent }: Place, tag: string): void {
  if (parent !== 'table' || (tag !== 'tr' && tag !== 'col')) return
  const group = tag === 'tr' ? 'tbody' : 'colgroup'
  refuse(`<${tag}> needs a <${group}> around it in an island, and in a table that holds a Link or its like.`)
}

export function checkText({ parent, content: { text } }: Place, value: string): void {
  if (!text && /[^ \t\r\n\f]/.test(value)) {
    refuse(`The text "${shown(value)}" cannot be directly inside <${parent}>. Put it in a cell.`)
  }
}
