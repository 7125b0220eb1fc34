/** The tags that a plugin may use. Anything that is not here is refused. */
import { didYouMean } from '../common/suggest.js'
import { refuse, shown } from './refuse.js'
import { words } from './words.js'

/** An HTML parser ends an open `<p>` when it meets one of these. */
export const BLOCK_TAGS = new Set(
  words(`address article aside blockquote center dd details dialog div dl dt fieldset figcaption figure footer form h1
  h2 h3 h4 h5 h6 header hgroup hr li main menu nav ol p pre search section summary table ul`),
)

/**
 * HTML's flow content: the tags that may stand in a `<div>`. `HtmlWriter.admit` restricts `iframe`, `meta`, `link`,
 * `script` and `style` further.
 */
export const FLOW_TAGS = new Set([
  ...BLOCK_TAGS,
  ...words(`a abbr acronym area audio b bdi bdo big br button canvas cite code data datalist del dfn em font i iframe img
  input ins kbd label legend link map mark math meta meter noscript option output picture progress q ruby s samp script
  select small source span strike strong style sub sup svg textarea time track tt u var video wbr`),
])

export const SVG_TAGS = new Set(
  words(`a animate animateMotion animateTransform circle clipPath defs desc ellipse feBlend feColorMatrix
  feComponentTransfer feComposite feConvolveMatrix feDiffuseLighting feDisplacementMap feDistantLight feDropShadow
  feFlood feFuncA feFuncB feFuncG feFuncR feGaussianBlur feImage feMerge feMergeNode feMorphology feOffset fePointLight
  feSpecularLighting feSpotLight feTile feTurbulence filter foreignObject g image line linearGradient marker mask
  metadata mpath path pattern polygon polyline radialGradient rect set stop style svg switch symbol text textPath title
  tspan use view`),
)

export const MATH_TAGS = new Set(
  words(`annotation menclose merror mfrac mi mmultiscripts mn mo mover mpadded mphantom mprescripts mroot mrow ms mspace
  msqrt mstyle msub msubsup msup mtable mtd mtext mtr munder munderover semantics`),
)

export const VOID_TAGS = new Set(words('area br col hr img input link meta source track wbr'))

/** Call it for an element that has content. It refuses one that cannot have any. */
export function checkNotVoid(tag: string): void {
  if (VOID_TAGS.has(tag)) refuse(`<${tag}> cannot have children. Put them beside it.`)
}

const PARENTS: Record<string, string> = {
  'caption colgroup tbody tfoot thead': '<table>',
  tr: '<tbody>, <thead> or <tfoot>',
  'td th': '<tr>',
  col: '<colgroup>',
  optgroup: '<select>',
  'rp rt': '<ruby>',
}

const INSTEAD: Record<string, string> = {
  script: 'Put it outside this element.',
  template: 'Use a <div> with the attribute hidden.',
  base: 'Write each address in full.',
  title: 'Set the title of the page in `meta`.',
  'html head body': "A plugin renders inside the host's layout: return only the content.",
  'frame frameset object embed': 'Use an <iframe>, an <img> or a <video>.',
}

function lookUp(table: Record<string, string>, tag: string): string | undefined {
  return Object.entries(table).find(([tags]) => words(tags).includes(tag))?.[1]
}

export function insteadOf(tag: string): string | undefined {
  return lookUp(INSTEAD, tag)
}

/** Why `tag` cannot stand in a `<div>`, and what to do about it. */
export function whyNotFlow(tag: string): string {
  const instead = insteadOf(tag)
  const home = lookUp(PARENTS, tag)
  if (home) return `<${tag}> must be directly inside ${home}.`
  if (!instead && SVG_TAGS.has(tag)) return `<${tag}> must be inside <svg>.`
  if (MATH_TAGS.has(tag)) return `<${tag}> must be inside <math>.`
  const fix = instead ? ` ${instead}` : didYouMean(tag, FLOW_TAGS) || ' Use a standard element, such as <div>.'
  return `<${shown(tag)}> is not allowed in a plugin.${fix}`
}
