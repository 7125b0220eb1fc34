import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readItems } from '../../lib/css/tokens'
import { propertyRuns } from '../support/property'
import { scoped } from './css-page'
import { textOf } from './support'

/** Each takes a URL in place of `%`. */
const PLACES = [
  'a { background: url("%") }',
  'a { background: image-set("%" 1x) }',
  'a { background: image-set("/a.png" 1x, url("%") 2x type("image/png")) }',
  'a { background: -webkit-image-set(url("%") 1x) }',
  'a { background: IMAGE-\\53 ET("%" 1x) }',
  'a { mask: image-set("%" 1x) }',
  'a { cursor: image-set("%" 1x), auto }',
  'a::before { content: image-set("%" 1x) / "text" }',
  'a { background: cross-fade(image-set("%" 1x), red) }',
  'a { background: image("%") }',
  'a { background: src("%") }',
  'a { background: filter("%", blur(1px)) }',
  'a { --b: image-set("%" 1x) }',
  'a { background: image-set(var(--b, "%") 1x) }',
  'a { --c: "%"; --b: var(--c); background: image-set(var(--b) 1x) }',
  '@property --b { syntax: "<url>"; inherits: false; initial-value: url("%") }',
  '@property --b { syntax: "<image>"; inherits: false; initial-value: image-set("%" 1x) }',
  '@media print { a { & b { background: image-set("%" 1x) } } }',
]
const styleWith = (place, url) => scoped(`\n${place.replace('%', () => url)}`)

test.each(PLACES)('%s is treated as url() is', (place) => {
  const refused = styleWith(place, 'javascript:go')
  expect(textOf(refused.sheet)).not.toContain('javascript')
  expect(refused.warnings[0]).toMatchObject({ line: 2, message: expect.stringContaining('"javascript:go"') })
  expect(styleWith(place, 'logo.png').warnings[0].message).toContain('relative URL "logo.png"')

  const allowed = styleWith(place, 'https://cdn.example/a.png')
  expect([textOf(allowed.sheet).includes('https://cdn.example/a.png'), allowed.warnings]).toEqual([true, []])
  const embedded = styleWith(place, 'data:image/png;base64,AQID')
  expect(textOf(embedded.sheet)).toContain(`/assets/${embedded.assets[0].name}`)
})

test('strings that are no URLs stay as they are', () => {
  const { sheet, warnings } = scoped(`a { --note: "tel: 1"; content: "note: a" var(--note); grid-template-areas: "a b";
    background: image-set("/a.png" type("image/png")) } a[href^="mailto:"] { top: 0 }`)
  for (const text of ['"tel: 1"', '"note: a"', '"a b"', 'type("image/png")', 'mailto']) {
    expect(textOf(sheet)).toContain(text)
  }
  expect(warnings).toEqual([])
})

test('no spelling of a refused URL gets through, and no URL breaks the sheet', () => {
  const escaped = (text) => [...text].map((each) => `\\${each.codePointAt(0).toString(16)} `).join('')
  const scheme = fc.constantFrom('javascript:', ' JavaScript:', 'java\nscript:', 'https://a.example/', '/')
  const rest = fc.string({ unit: fc.constantFrom(...'"\'()[]{}\\;*/<> \na') })
  const property = fc.property(fc.constantFrom(...PLACES), scheme, rest, (place, start, end) => {
    let sheet: string
    try {
      sheet = textOf(styleWith(place, escaped(start + end)).sheet)
    } catch (error) {
      // In these two places lightningcss prints a URL without quotes, and one with a stray bracket costs the sheet.
      expect([place, error.code]).toEqual([expect.stringMatching(/<url>|-webkit-/), 'css-invalid'])
      return
    }
    expect(sheet).not.toMatch(/script/i)
    expect(readItems(sheet)).toHaveLength(2)
  })
  fc.assert(property, propertyRuns())
})
