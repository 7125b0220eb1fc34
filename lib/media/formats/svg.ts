/**
 * An SVG is written anew from the elements and attributes that draw. So it has no script and no metadata, also where it
 * is saved, or served without the policy that Standin sends with it.
 */
import { StandinError } from '../../common/errors.js'
import { fonts } from './fonts.js'
import { ensure, type Format } from './format.js'
import { rasters } from './rasters.js'
import { escapeXml, readXml } from './xml.js'

const ELEMENTS = new Set(
  `svg g defs symbol use switch view title style path rect circle ellipse line polyline polygon text tspan textPath image
  linearGradient radialGradient stop pattern clipPath mask marker animate animateMotion animateTransform set mpath filter
  feBlend feColorMatrix feComponentTransfer feComposite feConvolveMatrix feDiffuseLighting feDisplacementMap
  feDistantLight feDropShadow feFlood feFuncA feFuncB feFuncG feFuncR feGaussianBlur feImage feMerge feMergeNode
  feMorphology feOffset fePointLight feSpecularLighting feSpotLight feTile feTurbulence`.split(/\s+/),
)
/**
 * Matches the attributes that are kept. It excludes event handlers, and namespaced ones, in which editors keep their
 * notes.
 */
const PLAIN_ATTRIBUTE = /^(?!on|xmlns$|href$)[a-z][a-z\d-]*$|^xml:(space|lang)$/i
const EMBEDDED_FILE = /data:[^,"'()]{0,100};base64,([a-z\d+/=\s]*)/gi
/** The most tags, attributes, texts and escaped characters in all. Each costs the server's one thread some time. */
const MOST_PARTS = 200_000
const MOST_EMBEDDED_FILES = 1000

function decode(file: Buffer): string {
  const mark = file.toString('hex', 0, 2)
  const declared = /^<\?xml[^>]*encoding=["'](iso-8859-1|windows-1252)["']/i.exec(file.toString('latin1', 0, 100))?.[1]
  return new TextDecoder(mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : (declared ?? 'utf-8')).decode(
    file,
  )
}

/** A photo inside an SVG loses its metadata as any other does. What is no photo or font is emptied. */
function cleanEmbedded(base64: string): string {
  const file = Buffer.from(base64, 'base64')
  const format = [...rasters, ...fonts].find((each) => each.recognises(file))
  return format ? `data:${format.contentType};base64,${format.clean(file).toString('base64')}` : 'data:,'
}

/** An address is kept if it leads to a part of the drawing, or is an embedded picture. */
function isKeptAddress(tag: string, address: string): boolean {
  const isPicture = tag === 'image' || tag === 'feImage'
  return address.startsWith('#') || (isPicture && /^data:[\w/+.-]*;base64,[a-z\d+/=\s]*$/i.test(address))
}

function keptAttributes(tag: string, given: Map<string, string>): [string, string][] {
  const kept = [...given].filter(([name]) => PLAIN_ATTRIBUTE.test(name))
  const address = (given.get('href') ?? [...given].find(([name]) => name.endsWith(':href'))?.[1])?.trim()
  return address && isKeptAddress(tag, address) ? [...kept, ['href', address]] : kept
}

/** The tag to write for an element. Undefined leaves it out, with all that is inside it. */
function keptTag(name: string, attributes: Map<string, string>): string | undefined {
  const tag = name.replace(/^svg:/, '')
  // An animation could otherwise set an address or a handler.
  if (!PLAIN_ATTRIBUTE.test(attributes.get('attributeName') ?? 'x')) return undefined
  return tag === 'a' || ELEMENTS.has(tag) ? tag : undefined
}

function clean(file: Buffer): Buffer {
  const open: (string | undefined)[] = []
  const written: string[] = []
  let parts = 0
  let embedded = 0
  function count(more: number): void {
    parts += more
    if (parts > MOST_PARTS) throw new StandinError('file-type', 'This SVG is too detailed. Save it as a PNG.')
  }
  function content(text: string): string {
    count(text.split(/[&<>"]|data:/, MOST_PARTS + 2).length - 1)
    const cleaned = text.replace(EMBEDDED_FILE, (_, base64: string) => {
      ensure(++embedded <= MOST_EMBEDDED_FILES)
      return cleanEmbedded(base64)
    })
    return escapeXml(cleaned)
  }

  for (const token of readXml(decode(file))) {
    count(token.kind === 'open' ? 1 + token.attributes.size : 1)
    const isRoot = open.length === 0
    const isShown = isRoot || open.at(-1) !== undefined
    if (token.kind === 'open') {
      const tag = isShown ? keptTag(token.name, token.attributes) : undefined
      ensure(!isRoot || tag === 'svg')
      open.push(tag)
      if (!tag) continue
      const attributes = keptAttributes(tag, token.attributes).map(([name, value]) => ` ${name}="${content(value)}"`)
      written.push(`<${tag}${isRoot ? ' xmlns="http://www.w3.org/2000/svg"' : ''}${attributes.join('')}>`)
    } else if (token.kind === 'close') {
      const tag = open.pop()
      if (tag) written.push(`</${tag}>`)
    } else if (isShown) written.push(content(token.text))
  }
  return Buffer.from(written.join(''))
}

function recognises(file: Buffer): boolean {
  const start = decode(file.subarray(0, 64 * 1024))
  return /^\s*<(?!html|!doctype html)/i.test(start) && /<(svg:)?svg[\s/>]/.test(start)
}

export const svg: Format = { name: 'SVG', extension: 'svg', contentType: 'image/svg+xml', recognises, clean }
