import { isObject } from '../common/json.js'
import { refuse } from './refuse.js'
import { readValue } from './values.js'
import { words } from './words.js'

/** React adds `px` to a number for every other property. */
const UNITLESS = new Set(
  words(`animationIterationCount aspectRatio borderImageOutset borderImageSlice borderImageWidth boxFlex boxFlexGroup
  boxOrdinalGroup columnCount columns fillOpacity flex flexGrow flexNegative flexOrder flexPositive flexShrink
  floodOpacity fontWeight gridArea gridColumn gridColumnEnd gridColumnSpan gridColumnStart gridRow gridRowEnd
  gridRowSpan gridRowStart lineClamp lineHeight opacity order orphans scale stopOpacity strokeDasharray strokeDashoffset
  strokeMiterlimit strokeOpacity strokeWidth tabSize widows zIndex zoom
  MozAnimationIterationCount MozBoxFlex MozBoxFlexGroup MozLineClamp
  WebKitBoxFlexGroup WebkitAnimationIterationCount WebkitBoxFlex WebkitBoxOrdinalGroup WebkitColumnCount WebkitColumns
  WebkitFlex WebkitFlexGrow WebkitFlexPositive WebkitFlexShrink WebkitLineClamp
  msAnimationIterationCount msFlex msFlexGrow msFlexNegative msFlexOrder msFlexPositive msFlexShrink msGridColumn
  msGridColumnSpan msGridRow msGridRowSpan msZoom`),
)

/** In the browser React assigns to `element.style[name]`. That throws for these, or hides a method that it calls. */
const MEMBERS = [
  ...words('cssText getPropertyPriority getPropertyValue item length parentRule removeProperty setProperty'),
  ...Object.getOwnPropertyNames(Object.prototype),
]
const NOT_A_PROPERTY = new RegExp(`^(\\d+|${MEMBERS.join('|')})$`)

/**
 * The declarations of a `style` prop that are not empty, with their values as text. The names are still in React's
 * camel case.
 */
export function readStyle(wire: unknown, subject: string): [name: string, value: string][] {
  if (!isObject(wire) || !isObject(wire.style)) refuse(`${subject} must be an object, such as {{ marginTop: 4 }}.`)
  const declarations: [string, string][] = []
  for (const [name, given] of Object.entries(wire.style)) {
    const value = readValue(given)
    if (value === null || value === '' || typeof value === 'boolean') continue
    if (NOT_A_PROPERTY.test(name)) refuse(`${subject} has the key "${name}", which is not a CSS property.`)
    const isLength = typeof value === 'number' && value !== 0 && !UNITLESS.has(name) && !name.startsWith('--')
    declarations.push([name, isLength ? `${value}px` : `${value}`])
  }
  return declarations
}

function cssName(name: string): string {
  return name.startsWith('--') ? name : name.replace(/[A-Z]/g, '-$&').toLowerCase().replace(/^ms-/, '-ms-')
}

export function styleText(wire: unknown, subject: string): string | undefined {
  const declarations = readStyle(wire, subject).map(([name, value]) => `${cssName(name)}:${value.trim()}`)
  return declarations.join(';') || undefined
}
