/** The attributes that a plugin may use, and how React writes each. Anything that is not here is dropped or refused. */
import { isCustomAttribute, isCustomElement } from './custom-elements.js'
import { words } from './words.js'

/**
 * - `text` is left out for a boolean; `filled` also for an empty string; `any` spells a boolean out.
 * - `flag` is there or not; `flag-or-text` is a flag only for a boolean.
 * - `number` is left out for what is not a number; `count` also for less than 1.
 */
export type AttributeKind = 'text' | 'filled' | 'any' | 'flag' | 'flag-or-text' | 'number' | 'count' | 'style'

export interface Attribute {
  /** As it is written in HTML. */
  name: string
  kind: AttributeKind
}

/** React writes these with the name of the prop. */
const AS_NAMED: Record<AttributeKind, string> = {
  text: `abbr about accept accessKey action align alpha alt autoCapitalize autoComplete autoCorrect bgcolor border
    cellPadding cellSpacing checked cite clear closedby color colorSpace colSpan command commandfor content
    controlsList coords datatype dateTime decoding dir dirName encType enterKeyHint face fetchPriority formAction
    formEncType formMethod formTarget frame headers height high hrefLang hspace id inputMode itemID itemProp itemRef
    itemType kind label lang list loading low max maxLength media method min minLength name nowrap optimum pattern
    placeholder popover popoverTarget popoverTargetAction poster prefix preload property referrerPolicy rel resource
    rev role rules scope selected shape sizes slot srcLang srcSet step summary target title translate type typeof
    useMap valign vocab vspace width wrap writingsuggestions`,
  filled: 'href src',
  any: 'contentEditable draggable focusable preserveAlpha spellCheck value',
  flag: `autoPlay controls default disabled disablePictureInPicture disableRemotePlayback formNoValidate hidden
    inert itemScope loop noValidate open playsInline readOnly required reversed`,
  'flag-or-text': 'capture download',
  number: 'rowSpan start',
  count: 'cols rows size span',
  style: 'style',
}

const SVG_AS_NAMED = `accumulate additive amplitude attributeName attributeType azimuth baseFrequency baseProfile begin
  bias by calcMode clip clipPathUnits cursor cx cy d diffuseConstant direction display divisor dur dx dy edgeMode
  elevation end exponent fill filter filterUnits fr from fx fy gradientTransform gradientUnits in in2 intercept k1 k2 k3
  k4 kernelMatrix kernelUnitLength keyPoints keySplines keyTimes lengthAdjust limitingConeAngle markerHeight markerUnits
  markerWidth mask maskContentUnits maskUnits mode numOctaves offset opacity operator order orient overflow path
  pathLength patternContentUnits patternTransform patternUnits points pointsAtX pointsAtY pointsAtZ preserveAspectRatio
  primitiveUnits r radius refX refY repeatCount repeatDur restart result rotate rx ry scale seed slope spacing
  specularConstant specularExponent spreadMethod startOffset stdDeviation stitchTiles stroke surfaceScale systemLanguage
  tableValues targetX targetY textLength to transform values version viewBox visibility x x1 x2 xChannelSelector xmlns y
  y1 y2 yChannelSelector z`

const MATH_AS_NAMED = `accent accentunder columnalign columnspacing columnspan depth displaystyle encoding fence largeop
  linethickness lspace mathbackground mathcolor mathsize mathvariant maxsize minsize movablelimits notation rowspacing
  rspace scriptlevel separator stretchy symmetric voffset`

/** `strokeWidth` is written `stroke-width`. */
const HYPHENATED = `acceptCharset alignmentBaseline baselineShift clipPath clipRule colorInterpolation
  colorInterpolationFilters colorRendering dominantBaseline enableBackground fillOpacity fillRule floodColor
  floodOpacity fontFamily fontSize fontSizeAdjust fontStretch fontStyle fontVariant fontWeight imageRendering
  letterSpacing lightingColor markerEnd markerMid markerStart maskType paintOrder pointerEvents shapeRendering stopColor
  stopOpacity strokeDasharray strokeDashoffset strokeLinecap strokeLinejoin strokeMiterlimit strokeOpacity strokeWidth
  textAnchor textDecoration textRendering transformOrigin unicodeBidi vectorEffect wordSpacing writingMode`

/** `xlinkHref` is written `xlink:href`. */
const NAMESPACED = 'xlinkHref xlinkTitle xmlLang xmlSpace xmlnsXlink'

function named(props: string, kind: string, nameOf: (prop: string) => string): [string, Attribute][] {
  return words(props).map((prop) => [prop, { name: nameOf(prop), kind: kind as AttributeKind }])
}

const separated = (mark: string) => (prop: string) => prop.replace(/[A-Z]/g, `${mark}$&`).toLowerCase()

const REACT_PROPS = [
  ...Object.entries(AS_NAMED).flatMap(([kind, props]) => named(props, kind, String)),
  ...named(`${SVG_AS_NAMED} ${MATH_AS_NAMED}`, 'text', String),
  ...named(HYPHENATED, 'text', separated('-')),
  ...named(NAMESPACED, 'text', separated(':')),
  ...named('crossOrigin tabIndex', 'text', separated('')),
  ...named('autoFocus multiple muted', 'flag', separated('')),
  ...named('className', 'text', () => 'class'),
  ...named('htmlFor', 'text', () => 'for'),
]

/** React passes HTML's own spelling of a name through as text: `class`, `tabindex`, `stroke-width`. */
const HTML_SPELLINGS = REACT_PROPS.flatMap(([, { name }]) => named(name.toLowerCase(), 'text', String))

export const ATTRIBUTES: ReadonlyMap<string, Attribute> = new Map([...HTML_SPELLINGS, ...REACT_PROPS])

const DATA_OR_ARIA = /^(data-(?!standin)|aria-)[\w.:-]*$/i

const FRAME_PROPS = 'frameBorder scrolling marginWidth marginHeight allowTransparency'

/**
 * These attributes are refused rather than dropped: dropping one would hide from the author that the markup cannot do
 * what it was written for.
 */
export const DANGEROUS = /^(on|data-standin|(form|ping|is|nonce|srcdoc|http-?equiv|xml:?base)$)/i

/** React writes any prop of a custom element as it is named, and `true` as an empty value. */
function customAttribute(prop: string): Attribute | undefined {
  if (prop === 'className' || prop === 'style') return ATTRIBUTES.get(prop)
  const name = prop.toLowerCase()
  if (DANGEROUS.test(name) || !isCustomAttribute(name)) return undefined
  return { name, kind: name === 'style' ? 'style' : 'flag-or-text' }
}

/** Where React treats a prop differently on one tag. */
const ON_TAG = new Map<string, Record<string, Attribute>>([
  ['a', { href: { name: 'href', kind: 'text' } }],
  [
    'iframe',
    Object.fromEntries([
      ...named('allowFullScreen', 'flag', String),
      ...named(`${FRAME_PROPS} ${FRAME_PROPS.toLowerCase()} allowfullscreen`, 'text', String),
    ]),
  ],
  ['option', { selected: { name: 'selected', kind: 'flag' } }],
  [
    'input',
    {
      checked: { name: 'checked', kind: 'flag' },
      defaultChecked: { name: 'checked', kind: 'flag' },
      defaultValue: { name: 'value', kind: 'any' },
    },
  ],
])

/** How the prop is written on this tag. Undefined when the prop is not on the allow-list. */
export function allowedAttribute(tag: string, prop: string): Attribute | undefined {
  if (tag.includes('-') && isCustomElement(tag)) return customAttribute(prop)
  const own = ON_TAG.get(tag)
  if (own && Object.hasOwn(own, prop)) return own[prop]
  return ATTRIBUTES.get(prop) ?? (DATA_OR_ARIA.test(prop) ? { name: prop, kind: 'any' } : undefined)
}
