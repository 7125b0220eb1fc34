/** Writes the parts of a tree that hold no live node, as React's server renderer would, and checks them on the way. */
import { didYouMean } from '../common/suggest.js'
import { HOST_ACTION_FIELD } from '../protocol/call.js'
import { outletHtml } from '../protocol/outlets.js'
import { BOUNDARY, HEAD, HOST_ACTION, isHole, LIST, OUTLET, REFUSED, type Template, TITLE } from '../protocol/tree.js'
import { attributesHtml, fixedHtml } from './attributes.js'
import type { Budget } from './budget.js'
import { childText, chosenValues, optionProps, textareaText } from './controls.js'
import { escapeHtml } from './escape.js'
import { sandboxedFrame } from './frames.js'
import { Head } from './head.js'
import { checkInert, isJsonLd, jsonLdText } from './inert-tags.js'
import { innerHtml, keepLeadingBreak } from './inner-html.js'
import {
  checkHydratable,
  checkText,
  enter,
  IN_FORM,
  IN_HOST_FORM,
  IN_ISLAND,
  type Place,
  SVG,
  wrapped,
} from './nesting.js'
import { malformed, refuse, shown, withOrigin, withPlace } from './refuse.js'
import { inertScript, isScriptResource } from './scripts.js'
import { isStyling, StyleElements } from './style-elements.js'
import { VOID_TAGS } from './tags.js'
import type { Gap, PreparedTemplates } from './templates.js'
import { Admitted, checkContent, type Element, Filled, openTemplate, readElement, refuseAsAsked } from './tree.js'
import type { RenderRules } from './types.js'
import { noteSource } from './warnings.js'

/** The comments by which React's hydration finds a boundary. */
const BOUNDARY_MARKS = new Map<unknown, [start: string, end: string]>([
  ['suspense', ['<!--$-->', '<!--/$-->']],
  ['fallback', ['<!--$!--><template></template>', '<!--/$-->']],
  ['activity', ['<!--&-->', '<!--/&-->']],
])

/** In each method, `depth` is the number of elements that are open at `place`. */
export class HtmlWriter {
  readonly head = new Head()
  readonly styles: StyleElements
  /**
   * The nodes that go before the output instead of where they were rendered: the children of `next/head`, and the async
   * scripts that React moves.
   */
  readonly moved: unknown[] = []
  /** True while the `moved` nodes are being written. */
  isInHead = false
  hasScripts = false
  private readonly templates: PreparedTemplates
  private readonly rules: RenderRules
  private readonly budget: Budget
  /** Where the island that is being written has its outlets, by index. */
  private outlets = new Map<number, { place: Place; depth: number }>()
  /** The values that the enclosing `<select>` has chosen. */
  private chosen: Set<string> | null = null
  /** In an island, two texts in a row need a comment between them to be hydrated as two. */
  private afterText = false

  constructor(templates: PreparedTemplates, rules: RenderRules, budget: Budget) {
    this.templates = templates
    this.rules = rules
    this.budget = budget
    this.styles = new StyleElements(rules, budget)
  }

  write(node: unknown, place: Place, depth: number): string {
    if (typeof node === 'string') return this.text(node, place)
    if (typeof node === 'number') return this.text(`${node}`, place)
    if (node === null) return ''
    if (node instanceof Filled) return this.filled(node, place, depth)
    if (!Array.isArray(node)) malformed()
    const kind: unknown = node[0]
    if (typeof kind !== 'number') return this.tracedElement(readElement(node), place, depth)
    if (kind >= 0) return this.template(this.templates.at(kind), node, place, depth)
    if (kind !== LIST) return this.otherNode(node, place, depth)
    let html = ''
    for (let index = 1; index < node.length; index++) html += this.write(node[index], place, depth)
    return html
  }

  island(children: unknown, place: Place, depth: number): { html: string; outlets: HtmlWriter['outlets'] } {
    this.afterText = false
    this.outlets = new Map()
    return { html: this.write(children, wrapped(place, IN_ISLAND), depth), outlets: this.outlets }
  }

  /** The HTML between an element's start and end tags. `inner` is the place inside the element. */
  content(element: Element, inner: Place, depth: number): string {
    const { tag, props, children } = element
    checkContent(element)
    const source = props.dangerouslySetInnerHTML as string | undefined
    if (tag === 'textarea') return keepLeadingBreak(tag, this.text(textareaText(element), inner))
    if (element.fixed) return this.spent(childText(children))
    if (tag === 'script') return this.spent(jsonLdText(source ?? childText(children)))
    if (source !== undefined)
      return innerHtml(source, inner, depth, {
        budget: this.budget,
        styles: this.styles,
        frames: this.rules.frames ?? [],
      })
    if (tag === 'select') this.chosen = chosenValues(props)
    const html = this.write(children, inner, depth)
    if (tag === 'select') this.chosen = null
    return tag === 'pre' && typeof children === 'string' ? keepLeadingBreak(tag, html) : html
  }

  /** Checks a `HOST_ACTION` node, and returns the name of its action. */
  hostAction([, name]: unknown[], place: Place): string {
    if (typeof name !== 'string' || (place.open & (IN_FORM | IN_HOST_FORM)) !== IN_FORM) malformed()
    enter(place, 'input')
    if (this.rules.actions.includes(name)) return name
    const fix = didYouMean(name, this.rules.actions) || " Leave `action` out to post to the plugin's own."
    refuse(`<Form action="${shown(name)}"> names no host action of this point.${fix}`)
  }

  /** Records a `TITLE` node as the page's title. Inside an SVG it is an ordinary element, which is returned instead. */
  takeTitle([, props, text]: unknown[], place: Place): Element | undefined {
    if (place.content === SVG) return readElement(['title', props, text])
    this.head.setTitle(childText(text), this.isInHead)
    return undefined
  }

  /**
   * Applies the rules of the tags that can act beyond their place: `style`, `link`, `meta`, `iframe` and `script`.
   * Returns the element to write in that place, if there is one.
   */
  admit(element: Element, place: Place): Element | undefined {
    const { tag, props } = element
    if (element.at || element.origin) noteSource(element)
    if (element.fixed) return element
    if (isStyling(element)) return this.styles.take(element, place)
    if ((tag === 'meta' || tag === 'link') && this.head.take(element)) return undefined
    if (tag === 'iframe') return sandboxedFrame(props, this.rules.frames ?? [])
    if (tag === 'script' && !isJsonLd(props)) return this.script(element, place)
    checkInert(tag, props)
    return element
  }

  private script(element: Element, place: Place): Element | undefined {
    const inert = inertScript(element, place, this.rules.scripts === true)
    this.hasScripts = true
    if (!(place.open & IN_ISLAND && isScriptResource(element))) return inert
    this.moved.push(new Admitted({ ...inert, children: null }))
    return undefined
  }

  private spent(html: string): string {
    this.budget.spend(1, html.length)
    return html
  }

  private text(text: string, place: Place): string {
    if (text === '') return ''
    checkText(place, text)
    const separator = place.open & IN_ISLAND && this.afterText ? '<!-- -->' : ''
    this.afterText = true
    return this.spent(separator + escapeHtml(text))
  }

  private tracedElement(element: Element, place: Place, depth: number): string {
    try {
      return this.element(element, place, depth)
    } catch (error) {
      throw withOrigin(error, element.origin)
    }
  }

  private element(given: Element, place: Place, depth: number): string {
    const element = this.admit(given, place)
    if (!element) return ''
    const { tag, props } = element
    const inner = enter(place, tag)
    if (place.open & IN_ISLAND) checkHydratable(place, tag)
    const attributes = attributesHtml(tag, tag === 'option' ? optionProps(props, this.chosen) : props, place)
    const start = `<${tag}${attributes}${fixedHtml(element.fixed)}`
    const end = VOID_TAGS.has(tag) ? '' : `</${tag}>`
    this.budget.checkDepth(depth + 1)
    this.budget.spend(1, start.length + (end ? end.length + 1 : 2))
    this.afterText = false
    const content = this.content(element, inner, depth + 1)
    this.afterText = false
    return end ? `${start}>${content}${end}` : `${start}/>`
  }

  private filled({ part, values }: Filled, place: Place, depth: number): string {
    noteSource(part)
    try {
      return isHole(part) ? this.write(values[part.hole], place, depth) : this.template(part, values, place, depth)
    } catch (error) {
      throw withPlace(error, part.at)
    }
  }

  private template(template: Template, values: unknown[], place: Place, depth: number): string {
    if (place.open & IN_ISLAND) return this.openedTemplate(template, values, place, depth)
    const plan = this.templates.plan(template, place, this.budget)
    this.budget.checkDepth(depth + plan.depth)
    this.budget.spend(plan.nodes, plan.length)
    let html = ''
    for (const gap of plan.gaps) html += gap.before + this.gap(gap, values[gap.hole], depth)
    return html + plan.end
  }

  private openedTemplate(template: Template, values: unknown[], place: Place, depth: number): string {
    try {
      return this.element(openTemplate(template, values), place, depth)
    } catch (error) {
      throw withPlace(error, template.at)
    }
  }

  private gap(gap: Gap, value: unknown, outerDepth: number): string {
    const { attribute, place, depth, at } = gap
    noteSource(gap)
    try {
      if (!attribute) return this.write(value, place, outerDepth + depth)
      const html = attribute.html(value)
      this.budget.spend(0, html.length)
      return html
    } catch (error) {
      throw withPlace(error, at)
    }
  }

  private outlet(index: unknown, place: Place, depth: number): string {
    if (typeof index !== 'number' || !Number.isSafeInteger(index) || index < 0) malformed()
    if (this.outlets.has(index))
      refuse('A client component shows <Original /> or a host component twice. Show it once.')
    this.outlets.set(index, { place: { ...place, open: place.open & ~IN_ISLAND }, depth })
    return this.spent(outletHtml(index))
  }

  private otherNode(node: unknown[], place: Place, depth: number): string {
    const [kind, first, second] = node
    if (kind === HEAD) {
      this.moved.push(first)
      return ''
    }
    if (kind === TITLE) {
      const element = this.takeTitle(node, place)
      return element ? this.element(element, place, depth) : ''
    }
    this.afterText = false
    if (kind === HOST_ACTION) {
      const value = escapeHtml(this.hostAction(node, place))
      return this.spent(`<input type="hidden" name="${HOST_ACTION_FIELD}" value="${value}"/>`)
    }
    if (kind === REFUSED) refuseAsAsked(node)
    if (!(place.open & IN_ISLAND)) malformed()
    if (kind === OUTLET) return this.outlet(first, place, depth)
    const marks = kind === BOUNDARY ? BOUNDARY_MARKS.get(first) : undefined
    if (!marks) refuse('<Original /> and host components cannot be inside an island. Put them beside it.')
    const html = this.spent(marks[0]) + this.write(second, place, depth) + this.spent(marks[1])
    this.afterText = false
    return html
  }
}
