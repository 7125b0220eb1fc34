import fc from 'fast-check'
import { expect, test } from 'vitest'
import { isStandinError } from '../../lib/common/errors.js'
import { readXml } from '../../lib/media/formats/xml.js'
import { MEDIA_NAME, readMediaFile } from '../../lib/media/read-file.js'
import { propertyRuns } from '../support/property.js'
import { icon, PHOTO_FORMATS, photo, SCRIPTED_SVG, taggedGif, WOFF2 } from './files.js'

const FILES = [
  ...(await Promise.all([...PHOTO_FORMATS.map((format) => photo(format, 6)), taggedGif(), icon()])),
  Buffer.from(SCRIPTED_SVG),
  WOFF2,
]

/** Undefined for a file that is refused with a code. */
function tryReading(name: string, file: Buffer) {
  try {
    return readMediaFile(name, file)
  } catch (error) {
    if (isStandinError(error, 'file-type') || isStandinError(error, 'file-empty')) return undefined
    throw error
  }
}

test('a damaged file is refused with a code, or becomes one that a second reading leaves as it is', () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.uint8Array({ maxLength: 3 })), { maxLength: 3 })
  let accepted = 0
  fc.assert(
    fc.property(fc.nat(FILES.length - 1), edits, fc.string({ unit: 'binary' }), (index, changes, name) => {
      const file = changes.reduce((before: Buffer, [place, cut, bytes]) => {
        const at = place % before.length
        return Buffer.concat([before.subarray(0, at), bytes, before.subarray(at + cut)])
      }, FILES[index] as Buffer)
      const given = Buffer.from(file)
      const read = tryReading(name, file)
      expect(file.equals(given)).toBe(true)
      if (!read) return
      accepted++
      expect(read.name).toMatch(MEDIA_NAME)
      expect(readMediaFile(name, read.content).content.equals(read.content)).toBe(true)
    }),
    propertyRuns(2000),
  )
  expect(accepted).toBeGreaterThan(0)
})

test('whatever an SVG is made of, what is stored has no script, handler or address that leads away', () => {
  const tag = fc.constantFrom(
    'g',
    'a',
    'use',
    'image',
    'set',
    'style',
    'script',
    'svg:script',
    'h:iframe',
    'foreignObject',
    'SCRIPT',
  )
  const name = fc.constantFrom(
    'href',
    'l:href',
    'HREF',
    'onload',
    'OnClick',
    'xmlns',
    'xml:base',
    'attributeName',
    'fill',
  )
  const value = fc.constantFrom(
    '#a',
    ' javascript:x',
    '&#106;avascript:x',
    'data:text/html;base64,AAAA',
    'href',
    'l:href',
    'onload',
    '&quot; onload=&quot;x',
    '//other.example/a',
  )
  const text = fc.constantFrom('', '&lt;script&gt;', '<![CDATA[<script>]]>', '<!-- <script> -->', '<?x <script> ?>')
  const { element } = fc.letrec<{ element: string }>((tie) => ({
    element: fc
      .tuple(
        tag,
        fc.dictionary(name, value),
        fc.array(fc.oneof({ maxDepth: 3 }, text, tie('element')), { maxLength: 3 }),
      )
      .map(([each, attributes, children]) => {
        const written = Object.entries(attributes).map(([key, given]) => ` ${key}="${given}"`)
        return `<${each}${written.join('')}>${children.join('')}</${each}>`
      }),
  }))
  fc.assert(
    fc.property(element, (inner) => {
      const stored = String(readMediaFile('a.svg', Buffer.from(`<svg>${inner}</svg>`)).content)
      for (const token of [...readXml(stored)].slice(1)) {
        if (token.kind !== 'open') continue
        expect(token.name).toMatch(/^(g|a|use|image|set|style)$/)
        for (const [key, given] of token.attributes) {
          expect(`${key}=${given}`).toMatch(/^(href=(#a|data:,)$|fill=|attributeName=(?!.*(href|onload)))/)
        }
      }
    }),
    propertyRuns(500),
  )
})
