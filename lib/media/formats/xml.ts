/** Reads as much of XML as drawing programs write, in time that is linear in the text. It never loads anything. */
import { ensure } from './format.js'

export type XmlToken =
  { kind: 'open'; name: string; attributes: Map<string, string> } | { kind: 'close' } | { kind: 'text'; text: string }

const NAME = '[\\p{L}_][\\p{L}\\p{N}_.:-]*'
const OPEN = new RegExp(`<(${NAME})`, 'uy')
const ATTRIBUTE = new RegExp(`\\s+(${NAME})\\s*=\\s*(?:"([^"<]*)"|'([^'<]*)')`, 'uy')
const OPEN_END = /\s*(\/?)>/y
const CLOSE = new RegExp(`</(${NAME})\\s*>`, 'uy')
const TEXT = /[^<]+/y
const CDATA = /<!\[CDATA\[(.*?)\]\]>/sy
const SKIPPED = /<!--.*?-->|<\?.*?\?>/sy
const DOCTYPE = /<!DOCTYPE[^[>]*(?:\[([^\]]*)\]\s*)?>/iy
/**
 * Illustrator declares entities for its namespaces and styles. An entity that names a file or another entity is not
 * read.
 */
const ENTITY = /<!ENTITY\s+([\w.-]+)\s+(?:"([^"&<]*)"|'([^'&<]*)')\s*>/g
const PREDEFINED = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }
const NOT_IN_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu
const MOST_EXPANDED = 1024 * 1024
const DEEPEST = 256
const MOST_ATTRIBUTES = 500

export function escapeXml(text: string): string {
  return text.replace(NOT_IN_XML, '').replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)
}

/** The root element and all inside it. It throws when the text is not well formed. */
export function* readXml(source: string): Generator<XmlToken> {
  const entities = new Map(Object.entries(PREDEFINED))
  const open: string[] = []
  let expanded = 0
  let at = 0

  function take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = at
    const match = pattern.exec(source)
    if (match) at = pattern.lastIndex
    return match
  }

  function expand(text: string): string {
    return text.replace(/&(#?[\w.-]{1,64});/g, (_, name: string) => {
      const value = name[0] === '#' ? String.fromCodePoint(Number(`0${name.slice(1)}`)) : entities.get(name)
      ensure(value !== undefined)
      expanded += value.length
      ensure(expanded <= MOST_EXPANDED)
      return value
    })
  }

  function* readElement(name: string): Generator<XmlToken> {
    const attributes = new Map<string, string>()
    for (let match = take(ATTRIBUTE); match; match = take(ATTRIBUTE)) {
      attributes.set(match[1] as string, expand(match[2] ?? match[3] ?? ''))
      ensure(attributes.size <= MOST_ATTRIBUTES)
    }
    const end = take(OPEN_END)
    ensure(end && open.length < DEEPEST)
    yield { kind: 'open', name, attributes }
    if (end[1]) yield { kind: 'close' }
    else open.push(name)
  }

  for (let hasRoot = false; !hasRoot || open.length > 0; ) {
    if (take(SKIPPED)) continue
    const plain = take(TEXT)?.[0]
    const text = plain === undefined ? take(CDATA)?.[1] : expand(plain)
    const name = text === undefined && take(OPEN)?.[1]
    if (text !== undefined) {
      if (hasRoot) yield { kind: 'text', text }
      else ensure(!text.trim())
    } else if (name) {
      hasRoot = true
      yield* readElement(name)
    } else if (hasRoot) {
      ensure(take(CLOSE)?.[1] === open.pop())
      yield { kind: 'close' }
    } else {
      const doctype = take(DOCTYPE)
      ensure(doctype)
      for (const [, entity = '', double, single] of doctype[1]?.matchAll(ENTITY) ?? []) {
        entities.set(entity, double ?? single ?? '')
      }
    }
  }
}
