/** A template is checked and turned into HTML once for each kind of place in which it is used. */
import type { Json } from '../common/json.js'
import { type Hole, isHole, SPECIAL_TAGS, type Template } from '../protocol/tree.js'
import { AttributeWriter, attributeProps } from './attributes.js'
import type { Budget } from './budget.js'
import { escapeHtml } from './escape.js'
import { checkText, enter, type Place, placeKind } from './nesting.js'
import { malformed, withPlace } from './refuse.js'
import { checkNotVoid, VOID_TAGS } from './tags.js'
import { MOST_WARNINGS, noteSource } from './warnings.js'

/** A hole, with the HTML in front of it. `depth` counts from the template's parent. */
export interface Gap extends Hole {
  before: string
  /** The writer of the attribute that the hole fills. Null when the hole is a child. */
  attribute: AttributeWriter | null
  place: Place
  depth: number
}

/** A template as checked HTML, cut at its holes. `end` is the HTML after the last gap. */
interface Plan {
  gaps: Gap[]
  end: string
  /** The size of the template without the values of its holes. */
  nodes: number
  length: number
  depth: number
}

/** A plugin can use one template in thousands of kinds of place. Past this size, plans are made anew each time. */
const MOST_KEPT_BYTES = 1024 * 1024
const GAP_BYTES = 200

function makePlan(root: Template, rootPlace: Place, budget: Budget): Plan {
  const plan: Plan = { gaps: [], end: '', nodes: 0, length: 0, depth: 0 }
  let dropped = 0

  function write(html: string): void {
    plan.end += html
    plan.length += html.length
  }

  function leaveGap({ hole, at }: Hole, attribute: AttributeWriter | null, place: Place, depth: number): void {
    plan.gaps.push({ hole, at, before: plan.end, attribute, place, depth })
    plan.end = ''
  }

  function addElement({ tag, props, children, at }: Template, place: Place, depth: number): void {
    if (SPECIAL_TAGS.has(tag)) malformed()
    const inner = enter(place, tag)
    budget.checkDepth(depth)
    plan.depth = Math.max(plan.depth, depth)
    noteSource({ at })
    write(`<${tag}`)
    for (const prop of attributeProps(tag, props)) {
      const attribute = new AttributeWriter(tag, prop, place)
      const value = props[prop]
      if (isHole(value)) leaveGap(value, attribute, place, depth)
      else write(attribute.html(value))
      // A plan is made once, but every render must warn of a dropped attribute. So it gets a gap, filled from hole 0:
      // that holds the template's index, and any value causes the warning.
      const isDropped = attribute.isUnknown && !isHole(value) && typeof value !== 'boolean'
      if (isDropped && dropped++ < MOST_WARNINGS) leaveGap({ hole: 0, at }, attribute, place, depth)
    }
    if (children.length > 0) checkNotVoid(tag)
    write(VOID_TAGS.has(tag) ? '/>' : '>')
    for (const child of children) add(child, inner, depth)
    write(VOID_TAGS.has(tag) ? '' : `</${tag}>`)
  }

  function add(part: Template['children'][number], place: Place, depth: number): void {
    if (isHole(part)) {
      leaveGap(part, null, place, depth)
      return
    }
    plan.nodes++
    if (typeof part === 'string') {
      checkText(place, part)
      write(escapeHtml(part))
      return
    }
    try {
      addElement(part, place, depth + 1)
    } catch (error) {
      throw withPlace(error, part.at)
    }
  }

  add(root, rootPlace, 0)
  return plan
}

export class PreparedTemplates {
  private readonly templates: Template[]
  private readonly plans = new Map<Template, Map<number, Plan>>()
  /** About how much memory the plans take. */
  keptBytes = 0

  constructor(templates: Template[]) {
    this.templates = templates
  }

  at(index: number): Template {
    return this.templates[index] ?? malformed()
  }

  /** The plan of a template, or of an element inside one, at this kind of place. */
  plan(template: Template, place: Place, budget: Budget): Plan {
    const key = placeKind(place)
    const known = this.plans.get(template)?.get(key)
    if (known) return known
    const plan = makePlan(template, place, budget)
    const bytes = plan.length + (plan.gaps.length + 1) * GAP_BYTES
    if (this.keptBytes + bytes <= MOST_KEPT_BYTES) {
      this.keptBytes += bytes
      this.plans.set(template, (this.plans.get(template) ?? new Map()).set(key, plan))
    }
    return plan
  }
}

/** Templates have the shape that the compiler gave them, but what they say is the plugin's, and is checked on use. */
export function prepareTemplates(templates: Json[]): PreparedTemplates {
  return new PreparedTemplates(templates as Template[])
}
