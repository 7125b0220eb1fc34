/** The spine is the top of the tree, down to its live nodes. React renders and hydrates it; the rest is HTML. */
import type { JsonObject } from '../common/json.js'
import { HOST_ACTION_FIELD } from '../protocol/call.js'
import {
  HEAD,
  HOST_ACTION,
  HOST_COMPONENT,
  ISLAND,
  isHole,
  LINK,
  LIST,
  ORIGINAL,
  REFUSED,
  TITLE,
} from '../protocol/tree.js'
import { reactProps } from './attributes.js'
import type { Budget } from './budget.js'
import { textareaText } from './controls.js'
import { HtmlWriter } from './html.js'
import { LiveNodes } from './live-nodes.js'
import { checkLivePlace, checkOriginalPlace, enterHostComponent } from './live-places.js'
import { checkHostProps, findComponent, jsonProps, linkProps } from './live-props.js'
import { checkHydratable, checkText, enter, IN_STYLED_FORM, type Place, rootPlace } from './nesting.js'
import { malformed, refuse, shown, withOrigin, withPlace } from './refuse.js'
import type { PreparedTemplates } from './templates.js'
import { Admitted, checkContent, type Element, Filled, openTemplate, readElement, refuseAsAsked } from './tree.js'
import type { Rendered, RenderedNode, RenderRules } from './types.js'
import { noteSource } from './warnings.js'

const HEAD_TAGS = ['meta', 'link', 'style', 'script', 'noscript']
const ID_PREFIX = /^p[a-z\d]{8}-$/

/**
 * Removes NUL characters and replaces lone surrogates. A browser would not read them back as written, so hydration
 * would fail.
 */
function hydratable(text: string): string {
  return text.replaceAll('\0', '').replace(/\p{Surrogate}/gu, '\ufffd')
}

export class Spine {
  readonly nodes: RenderedNode[]
  usesOriginal = false
  private readonly templates: PreparedTemplates
  private readonly rules: RenderRules
  private readonly budget: Budget
  private readonly html: HtmlWriter
  private readonly live: LiveNodes
  private readonly root: Place

  constructor(tree: unknown, templates: PreparedTemplates, rules: RenderRules, budget: Budget) {
    this.templates = templates
    this.rules = rules
    this.budget = budget
    this.html = new HtmlWriter(templates, rules, budget)
    this.live = new LiveNodes(tree, budget)
    this.root = rootPlace(rules.within, rules.isPage)
    const body = this.children(tree, this.root, 0)
    this.nodes = []
    this.html.isInHead = true
    // The list grows while it is read, if one head holds another.
    for (const node of this.html.moved) this.add(this.nodes, node, this.root, 0)
    if (this.nodes.some((node) => typeof node === 'string' || !HEAD_TAGS.includes('tag' in node ? node.tag : ''))) {
      refuse('<Head> takes only <title>, <meta>, <link>, <style>, <script> and <noscript>. Put the rest beside it.')
    }
    for (const node of body) this.nodes.push(node)
  }

  /** The fields of the page's metadata that the tree gives. */
  get head(): JsonObject {
    return this.html.head.fields
  }

  /** The one sheet that the tree's `<style>` elements and font links are joined into. */
  styleSheet(): Rendered['style'] {
    return this.html.styles.sheet()
  }

  get hasScripts(): boolean {
    return this.html.hasScripts
  }

  private children(node: unknown, place: Place, depth: number): RenderedNode[] {
    const nodes: RenderedNode[] = []
    this.add(nodes, node, place, depth)
    return nodes
  }

  private add(nodes: RenderedNode[], node: unknown, place: Place, depth: number): void {
    if (node === null) return
    if (typeof node === 'string' || typeof node === 'number') this.addText(nodes, `${node}`, place)
    else if (node instanceof Filled) this.addFilled(nodes, node, place, depth)
    else if (node instanceof Admitted) this.addElement(nodes, node.element, place, depth)
    else if (!Array.isArray(node)) malformed()
    else if (node[0] === LIST) for (const item of node.slice(1)) this.add(nodes, item, place, depth)
    else if (node[0] === TITLE) this.addTitle(nodes, node, place, depth)
    else if (node[0] === HEAD) this.html.moved.push(node[1])
    else if (typeof node[0] !== 'number') this.addElement(nodes, readElement(node), place, depth)
    else if (node[0] < 0) nodes.push(this.convert(node, place, depth))
    else this.addFilled(nodes, new Filled(this.templates.at(node[0]), node), place, depth)
  }

  private addText(nodes: RenderedNode[], given: string, place: Place): void {
    const text = hydratable(given)
    if (text === '') return
    checkText(place, text)
    this.budget.spend(1, Buffer.byteLength(text))
    nodes.push(typeof nodes.at(-1) === 'string' ? nodes.pop() + text : text)
  }

  private addTitle(nodes: RenderedNode[], node: unknown[], place: Place, depth: number): void {
    const element = this.html.takeTitle(node, place)
    if (element) this.addElement(nodes, element, place, depth)
  }

  private addElement(nodes: RenderedNode[], given: Element, place: Place, depth: number): void {
    try {
      const element = this.html.admit(given, place)
      if (element) nodes.push(this.element(element, place, depth + 1))
    } catch (error) {
      throw withOrigin(error, given.origin)
    }
  }

  private addFilled(nodes: RenderedNode[], { part, values }: Filled, place: Place, depth: number): void {
    noteSource(part)
    try {
      if (isHole(part)) this.add(nodes, values[part.hole], place, depth)
      else this.addElement(nodes, openTemplate(part, values), place, depth)
    } catch (error) {
      throw withPlace(error, part.at)
    }
  }

  private convert(node: unknown[], place: Place, depth: number): RenderedNode {
    this.count(depth + 1)
    switch (node[0]) {
      case ORIGINAL:
        return this.original(place)
      case LINK:
        return this.link(node, place, depth + 1)
      case HOST_COMPONENT:
        return this.hostComponent(node, place, depth + 1)
      case ISLAND:
        return this.island(node, place, depth + 1)
      case HOST_ACTION: {
        const props = { type: 'hidden', name: HOST_ACTION_FIELD, defaultValue: this.html.hostAction(node, place) }
        return { kind: 'static', tag: 'input', props, html: '' }
      }
      default:
        return node[0] === REFUSED ? refuseAsAsked(node) : malformed()
    }
  }

  private count(depth: number): void {
    this.budget.checkDepth(depth)
    this.budget.spend(1, 0)
    this.budget.spendReactElement()
  }

  private element(element: Element, place: Place, depth: number): RenderedNode {
    const { tag, children } = element
    const inner = enter(place, tag)
    if (tag === 'form' && element.props.style) inner.open |= IN_STYLED_FORM
    checkHydratable(place, tag)
    this.count(depth)
    const props = jsonProps({ ...reactProps(tag, element.props, place), ...element.fixed }, this.budget)
    if (!this.live.areIn(children)) return this.staticElement(element, props, inner, depth)
    checkContent(element)
    const nodes = this.children(children, inner, depth)
    if (tag === 'pre' && typeof nodes[0] === 'string' && /^[\r\n]/.test(nodes[0])) {
      refuse('A <pre> that holds a Link, an island or a host component cannot start with a line break. Remove it.')
    }
    return { kind: 'element', tag, props, children: nodes }
  }

  private staticElement(element: Element, props: JsonObject, inner: Place, depth: number): RenderedNode {
    const { tag } = element
    const html = this.budget.spendExtraUtf8Bytes(this.html.content(element, inner, depth))
    // React takes no HTML for a <textarea>, and doubles the first line break of a <pre> by itself.
    if (tag !== 'textarea') return { kind: 'static', tag, props, html: tag === 'pre' ? html.replace(/^\n/, '') : html }
    return { kind: 'static', tag, props: { ...props, defaultValue: textareaText(element) }, html: '' }
  }

  private original(place: Place): RenderedNode {
    checkOriginalPlace(place, this.root)
    if (this.usesOriginal) refuse('<Original /> is rendered more than once. Keep one.')
    this.usesOriginal = true
    return { kind: 'original' }
  }

  private link([, given, children]: unknown[], place: Place, depth: number): RenderedNode {
    checkLivePlace('<Link>', place)
    const inner = enter(place, 'a')
    const anchor = readElement(['a', given, null])
    if (anchor.origin) noteSource(anchor)
    const props = jsonProps(linkProps(anchor.props, place), this.budget)
    return { kind: 'link', props, children: this.children(children, inner, depth) }
  }

  private hostComponent([, name, given, children]: unknown[], place: Place, depth: number): RenderedNode {
    if (typeof name !== 'string') malformed()
    const component = findComponent(name, this.rules.components)
    const props = jsonProps(given, this.budget)
    checkHostProps(component, props)
    const nodes = this.children(children, enterHostComponent(component, place), depth)
    if (nodes.length > 0 && !component.children) refuse(`<Host.${name}> takes no children. Put them beside it.`)
    return { kind: 'host', name, props, children: nodes }
  }

  private island(
    [, name, given, children, idPrefix, passed = []]: unknown[],
    place: Place,
    depth: number,
  ): RenderedNode {
    if (typeof name !== 'string' || typeof idPrefix !== 'string' || !ID_PREFIX.test(idPrefix)) malformed()
    if (!this.rules.islands.includes(name)) {
      const fix = 'An island is a top-level `const Name = island(…)`, and needs the capability "browser".'
      refuse(`The island "${shown(name)}" is not available. ${fix}`)
    }
    checkLivePlace(`The island ${name}`, place)
    const { html, outlets } = this.html.island(children, place, depth)
    if (!Array.isArray(passed) || [...outlets.keys()].some((index) => index >= passed.length)) malformed()
    const island = {
      kind: 'island',
      name,
      props: jsonProps(given, this.budget),
      html: this.budget.spendExtraUtf8Bytes(html),
      idPrefix,
    } as const
    if (passed.length === 0) return island
    // A live node that the client component does not show yet has no outlet, so it is checked at the island's own
    // place.
    const live = passed.map((node, index) => {
      if (!Array.isArray(node) || ![ORIGINAL, HOST_COMPONENT, REFUSED].includes(node[0])) malformed()
      const outlet = outlets.get(index) ?? { place, depth }
      return this.convert(node, outlet.place, outlet.depth)
    })
    return { ...island, children: live }
  }
}
